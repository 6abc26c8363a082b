/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-weft "passes=reassoc replace" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <limits.h>
#include <stdio.h>

#define KEEP __attribute__((noipa))

/* Figure 18 of Cooper, McKinley and Torczon: x + y + z is 17 + y. */
KEEP int figure_18(int y)
{
    int x = 5, z = 12, first = x + y;
    return first + z;
}
/* { dg-final { scan-tree-dump {y_\d+\(D\) \+ 17;} "optimized" } } */

/* As in their figure 20, no two constants are operands of one addition. */
KEEP int figure_20(int x, int y)
{
    int left = 500 + x, right = y + 1200;
    return left + right; /* { dg-optimized "into fewer operations" } */
}
/* { dg-final { scan-tree-dump {\+ 1700;} "optimized" } } */

KEEP void invariant(int n, int *restrict b, const int *a, int x, int y)
{
    for (int i = 0; i < n; i++)
        b[i] = x + a[i] - y; /* { dg-optimized "loop-invariant part" } */
}

KEEP void distributed(int n, unsigned *restrict b, const unsigned *a, unsigned x, unsigned m)
{
    for (int i = 0; i < n; i++)
        b[i] = (a[i] + x) * m + 9; /* { dg-optimized "loop-invariant part" } */
}

__attribute__((pure, noipa)) unsigned weight(const unsigned *p)
{
    return *p * 3;
}

KEEP unsigned reads(int n, const unsigned *a, const unsigned *p)
{
    unsigned all = 0;
    for (int i = 0; i < n; i++)
        all += p[1] ^ a[i] ^ weight(p); /* { dg-optimized "loop-invariant part" } */
    return all;
}

/* No store to a long changes an int. */
KEEP void past_stores(int n, long *b, const int *a, const int *p)
{
    for (int i = 0; i < n; i++)
        b[i] = p[0] + a[i] + p[1]; /* { dg-optimized "loop-invariant part" } */
}

static int least(int a, int b)
{
    return a < b ? a : b; /* { dg-optimized "loop-invariant part" } */
}

KEEP void clamp(int n, int *a, int x, int y)
{
    for (int i = 0; i < n; i++)
        a[i] = least(least(x, a[i]), y);
}

KEEP int offsets(int n, const char *text, const unsigned char *steps, unsigned first)
{
    int all = 0;
    for (int i = 0; i < n; i++) {
        const char *stepped = text + steps[i];
        all += stepped[first]; /* { dg-optimized "loop-invariant part" } */
    }
    return all;
}

KEEP int cancels(int a, int b, int c, int d)
{
    int sum = a + b + c + d;
    return sum - a; /* { dg-optimized "into fewer operations" } */
}

KEEP unsigned factors(unsigned a, unsigned x, unsigned y, unsigned z)
{
    unsigned first = a * x + z;
    return first + y * a; /* { dg-optimized "into fewer operations" } */
}

KEEP unsigned redundant(unsigned a, unsigned b, unsigned c, unsigned *first)
{
    *first = a * b * c;
    return a * c * b; /* { dg-optimized "computed already" } */
}

KEEP unsigned accumulates(int n, const unsigned *a, const unsigned *b)
{
    unsigned sum = 0;
    for (int i = 0; i < n; i++)
        sum = sum + a[i] + b[i]; /* { dg-optimized "accumulator comes last" } */
    return sum;
}

KEEP void subscript(int n, int *a, int x, int y)
{
    for (int i = 0; i < n; i++)
        a[x + i + y] += i; /* { dg-missed "loop counters stays" } */
}

KEEP void reals(int n, double *a, double x, double y)
{
    for (int i = 0; i < n; i++)
        a[i] = x + a[i] + y; /* { dg-bogus "regrouped" } */
}

__attribute__((optimize("trapv"))) KEEP int traps(int x, int y)
{
    int left = 5 + x, right = y + 12;
    return left + right; /* { dg-bogus "regrouped" } */
}

int main(void)
{
    int a[] = {-9, -20, -INT_MAX, -100}, b[4];
    unsigned u[] = {3, 1U << 31, 77, 5}, v[4];
    double reals_in[] = {1e30, -1e30, 1, 0.1};
    printf("%d %d\n", figure_18(1), figure_20(INT_MAX - 500, -1300));
    /* x - y alone overflows. */
    invariant(4, b, a, INT_MAX, -5);
    distributed(4, v, u, 11, 13);
    clamp(4, a, -15, 3);
    subscript(2, a, 5, -4);
    reals(4, reals_in, 1e30, -1e30);
    long wide[4];
    past_stores(4, wide, (int[]){1, 2, 3, 4}, (int[]){-9, 5});
    for (int i = 0; i < 4; i++)
        printf("%d %d %u %a %ld\n", a[i], b[i], v[i], reals_in[i], wide[i]);
    printf("%u %d\n", reads(4, u, v), offsets(2, "abcdef", (const unsigned char *)"\1\3", 2));
    printf("%d %u\n", cancels(-INT_MAX, INT_MAX, 4, -9), factors(3, 5, 7, 9));
    unsigned product = redundant(3, 5, 7, v);
    printf("%u %u %d\n", product, accumulates(4, u, v), traps(1, 2));
}
