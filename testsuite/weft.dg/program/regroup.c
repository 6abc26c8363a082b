/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-weft "passes=regroup l2-size=64" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <stdio.h>
#include <string.h>

enum { N = 1 << 17 };

static short small[N] = {1, [9] = 4};
static double large[N] = {[3] = 2.5};
static int middle[N], lent[N], cleared[N];
static int streamed[N], beside[N];

__attribute__((noipa)) int second(const int *elements)
{
    return elements[1];
}

__attribute__((noipa)) double gather(const int *index, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        int k = index[i];
        sum += small[k] + large[k] + middle[k] + lent[k] + cleared[k]; /* { dg-optimized "interleaved 'large', 'middle' and 'small'" } */
        middle[k] += i, large[k] += 1, small[k]++, lent[k]++, cleared[k]++;
    }
    memset(cleared, 0, sizeof cleared);
    return sum + second(lent); /* { dg-missed "'lent' is not interleaved, because its address" } */
}

/* { dg-missed "'cleared' is not interleaved, because memset" "" {} 0 } */

__attribute__((noipa)) int mostly_streamed(const int *index, int n)
{
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += streamed[index[i]] * beside[index[i]]++;
    for (int round = 0; round < n; round++)
        for (int k = 0; k < N; k++)
            streamed[k] += round; /* { dg-missed "are not interleaved, because this loop would lose" } */
    return sum;
}

int main(void)
{
    static const int index[] = {0, 3, 9, N - 1, 1, 3, 77};
    for (int round = 0; round < 3; round++)
        printf("%a %d\n", gather(index, 7), mostly_streamed(index, 7));
}

/* { dg-final { scan-tree-dump {large\[k_\d+\]\.small} optimized } } */
