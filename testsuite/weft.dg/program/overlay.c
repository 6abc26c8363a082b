/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-weft "passes=overlay" } */
/* { dg-variant "-g -fcompare-debug solver=elimination" } */
#include <stdio.h>

enum { N = 200 };

#define FILL(array, value)      \
    for (int i = 0; i < N; i++) \
    array[i] = (value)

__attribute__((noipa)) double in_turn(int k)
{
    double first[N]; /* { dg-optimized "'first', 'second' and 'third' share their storage, which saves 1200 bytes" } */
    int second[N];
    short third[N];
    FILL(first, 0.5 * i + k);
    double sum = first[k];
    FILL(second, 3 * i + (int)sum);
    sum += second[k + 1];
    FILL(third, i - k);
    return sum + third[k + 2];
}

__attribute__((noipa)) int together(int k)
{
    int first[N];
    int second[N]; /* { dg-missed "is not overlaid, because it is live together" "" {} 0 } */
    FILL(first, i + k);
    FILL(second, i * k);
    return first[k] + second[k + 1];
}

/* `kept` carries its values round the loop, past the whole life of `scratch`. */
__attribute__((noipa)) int carried(int k)
{
    int kept[N] = {0}, scratch[N], sum = 0; /* { dg-bogus "optimized" } */
    for (int round = 0; round < k; round++) {
        sum += kept[k]++;
        FILL(scratch, i + sum);
        sum += scratch[round];
    }
    return sum;
}

int *remembered;

__attribute__((noipa)) int lent(int k)
{
    int first[N], second[N]; /* { dg-bogus "optimized" } */
    FILL(first, i + k);
    remembered = &first[k]; /* { dg-missed "'first' is not overlaid, because its address" } */
    FILL(second, i * k);
    int *volatile *where = &remembered;
    int sum = second[k] + **where;
    *where = NULL;
    return sum;
}

int main(void)
{
    for (int k = 0; k < 9; k++)
        printf("%a %d %d %d\n", in_turn(k), together(k), carried(k), lent(k));
}

/* { dg-final { scan-tree-dump {first\.second\[} optimized } } */
