/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-weft "passes=pad" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <stdio.h>
#include <string.h>

enum { N = 128,
       WIDE = 512 };

static double plain[N][WIDE], initialized[N][WIDE] = {{1, 2}, [5] = {[7 ... 9] = 3}};
static float cube[N][16][128];
static struct {
    int whole;
    short halves[2];
} cells[N][WIDE];
static double odd[N][WIDE + 8], by_rows[N][WIDE];
static double escaping[N][WIDE], copied[N][WIDE], cast[N][WIDE], named[N][WIDE], shared[N][WIDE];
double exported[N][WIDE];
double *pointer_to_named = &named[1][0];

#define WALK(element)                 \
    for (int j = 0; j < columns; j++) \
        for (int i = 0; i < N; i++)   \
    sum += (element) += i + j % 3

__attribute__((noipa)) double peek(const double *element)
{
    return element[WIDE];
}

__attribute__((optimize("O0"))) double unoptimized(void)
{
    return shared[3][4];
}

__attribute__((noipa)) double walk(int columns)
{
    double sum = 0, local[N][WIDE] = {{0}};
    memset(plain, 0, sizeof plain);
    WALK(plain[i][j]); /* { dg-optimized "weft-pad: lengthened the rows of 'plain' from 512 to 520" } */
    WALK(initialized[i][j]); /* { dg-optimized "'initialized' from 512 to 520" } */
    WALK(cube[i][j % 16][j]); /* { dg-optimized "'cube' from 128 to 144" } */
    WALK(cells[i][j].halves[1]); /* { dg-optimized "'cells' from 512 to 520" } */
    WALK(local[i][j]); /* { dg-optimized "'local' from 512 to 520" } */
    WALK(odd[i][j]); /* { dg-bogus "weft-pad" } */
    WALK(by_rows[j][i]); /* { dg-bogus "weft-pad" } */
    WALK(escaping[i][j]);
    WALK(copied[i][j]);
    WALK(cast[i][j]);
    WALK(named[i][j]);
    WALK(shared[i][j]);
    WALK(exported[i][j]);
    sum += peek(&escaping[0][1]); /* { dg-missed "'escaping' is not padded, because its address is taken" } */
    memcpy(copied[1], copied[4], 2 * sizeof *copied); /* { dg-missed "'copied' .* a memcpy" } */
    sum += ((unsigned char *)cast)[8 * WIDE + 15]; /* { dg-missed "'cast' .* a cast" } */
    return sum + copied[2][1] + pointer_to_named[WIDE] + unoptimized() + plain[1][1] +
           cells[2][3].whole + local[columns][2];
}

/* { dg-missed "'named' .* initializer of another variable" "" {} 0 } */
/* { dg-missed "'shared' .*'unoptimized' uses it" "" {} 0 } */
/* { dg-missed "'exported' .* other files can see it" "" {} 0 } */

static int a[1024], b[1024], c[1024] = {7}, d[1024], e[1024], f[1024], g[1024], h[1024], k[1024];

__attribute__((noipa)) int stream(int n)
{
    int sum = 0;
    for (int i = 0; i < n; i++)
        sum += a[i]++ + b[i]++ + c[i]++ + d[i]++ + e[i]++ + f[i]++ + g[i]++ + h[i]++ + k[i]++;
    return sum;
}

/* { dg-optimized "separated 'c' from the other arrays" "" {} 0 } */

static int lasting[512][512] __attribute__((noinit)); /* { dg-missed "'lasting' .* fixes its storage" } */

void age(int n)
{
    for (int j = 0; j < n; j++)
        for (int i = 0; i < 512; i++)
            lasting[i][j]++;
}

int main(void)
{
    for (int round = 0; round < 2; round++)
        printf("%a %d\n", walk(40 + round), stream(1024));
}

/* { dg-final { scan-assembler {plain\.weft\.0(, ?|:\s+\.zero\s+)532480} } } */
/* { dg-final { scan-assembler-not {\.size\s+plain,|\.comm\s+plain,} } } */
