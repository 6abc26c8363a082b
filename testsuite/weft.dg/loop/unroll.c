/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unrolling at every remainder, with counters at the ends of their types. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-weft "passes=unroll force unroll-factor=4" } */
/* { dg-variant "unroll-factor=3 -fno-tree-ch -fcompare-debug" } */
#include <limits.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa))

KERNEL long counted(int n, const int *a)
{
    long sum = 0;
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-unroll: .* times, with an epilogue" } */
        sum = sum * 3 + a[i];
    return sum;
}

KERNEL int second_exit(const int *from, int n, int wanted)
{
    int count = 0;
    for (; n > 0 && *from != wanted; n--, from++) /* { dg-optimized "with an epilogue" } */
        count += 2;
    return count;
}

/* Two steps together overflow. */
KERNEL unsigned huge_step(int n, int x, int step)
{
    unsigned sum = 0;
    for (int i = 0; i < n; i++, x += step) /* { dg-optimized "with an epilogue" } */
        sum = sum * 5 + (x > 0);
    return sum;
}

KERNEL unsigned wraps(unsigned char from, unsigned char to)
{
    unsigned sum = 0;
    do
        sum = sum * 7 + from;
    while (--from != to); /* { dg-optimized "with an epilogue" } */
    return sum;
}

KERNEL int uncounted(const int *a)
{
    int i = 0;
    while (a[i] != 49) /* { dg-optimized "weft-unroll: .*keeping its tests" } */
        i++;
    return i;
}

KERNEL void fill(int *cell, int value)
{
    *cell = value;
}

/* CELL dies after the test, and only if the loop goes on. */
KERNEL int read_after_exit(int n)
{
    for (int i = 0;; i++) {
        int cell;
        fill(&cell, i * 3);
        if (i >= n) /* { dg-optimized "with an epilogue" } */
            return cell;
    }
}

KERNEL void pragmas(int n, int *a)
{
#pragma GCC unroll 1
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-unroll" } */
        a[i] += i;
#pragma GCC unroll 5
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-unroll: unrolled the loop 5 times" } */
        a[i] -= i;
}

int main(void)
{
    int a[20];
    for (int i = 0; i < 20; i++)
        a[i] = i * i;
    for (int n = -1; n < 20; n++) {
        pragmas(n, a);
        printf("%d ", read_after_exit(n));
        printf("%ld %d %u %u %d\n", counted(n, a), second_exit(a, n, 100),
               huge_step(n % 5, INT_MIN, INT_MAX / 2), wraps(n, 7), uncounted(a + (n & 7)));
    }
}

/* { dg-final { scan-weft-dump {merged increment i_\d+ = i_\d+ \+ 1} } } */
/* { dg-final { scan-weft-dump {= i_\d+ \+ 3;} } } */
