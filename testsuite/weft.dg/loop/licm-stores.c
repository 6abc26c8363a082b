/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Store motion: no store is invented, lost or reordered. */
/* { dg-do run } */
/* { dg-weft "passes=invert,licm replace" } */
#include <stdio.h>
#include <stdlib.h>

#define KERNEL __attribute__((noipa))

int hits;
volatile int ticks;
static const int frozen = 7;

KERNEL void sum(int n, const int *restrict a, int *restrict total)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "loop vectorized" "" { target x86_64 } } */
        *total += a[i]; /* { dg-optimized "weft-licm: moved the store to \\*total.* loop" } */
}

KERNEL void sometimes(int n, const short *a, int *last)
{
    for (int i = 0; i < n; i++)
        if (a[i] > 3)
            *last = i; /* { dg-optimized "weft-licm: .*behind a flag" } */
}

KERNEL int two_exits(int n, const short *a)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++) {
            if (a[j] == 9)
                return j;
            hits++; /* { dg-optimized "weft-licm: moved the store to hits" } */
        }
    return -1;
}

/* The last store to F may reuse the storage of *COUNT. */
KERNEL void reused_storage(int n, int *count, float *f)
{
    for (int i = 0; i < n; i++) {
        *count = i; /* { dg-optimized "weft-licm: moved the store to \\*count" } */
        f[i] = 2.5F;
    }
}

/* { dg-final { scan-weft-dump "1 stores repeated" } } */

KERNEL void reused_sometimes(int n, int *count, float *f, const short *a)
{
    for (int i = 0; i < n; i++) {
        *count = i; /* { dg-missed "weft-licm: .*store of another type" } */
        if (a[i] & 1)
            f[i] = 3.5F;
    }
}

KERNEL void may_alias(int n, const int *a, int *total)
{
    for (int i = 0; i < n; i++)
        *total += a[i]; /* { dg-missed "weft-licm: left the store.*may touch the same memory" } */
}

KERNEL void may_be_null(int n, const short *a, int *count)
{
    for (int i = 0; i < n; i++)
        if (a[i] & 64)
            ++*count; /* { dg-missed "weft-licm: .*cannot be read before the loop" } */
}

KERNEL void show(void)
{
    printf("%d ", hits);
}

KERNEL void observed(int n)
{
    for (int i = 0; i < n; i++) {
        hits += i; /* { dg-missed "weft-licm: left the store to hits.*call of show" } */
        ticks++; /* { dg-bogus "weft-licm" } */
        show();
    }
}

int main(void)
{
    static const short digits[] = {3, 1, 4, 1, 5, 9, 2, 6};
    int a[] = {1, 2, 3, 4, 5, 6, 7, 8}, total = 0;
    float *f = calloc(8, sizeof *f);
    sum(0, NULL, NULL);
    sometimes(2, digits, (int *)&frozen);
    may_be_null(8, digits, NULL);
    for (int n = 1; n <= 8; n++) {
        sum(n, a, &total);
        sometimes(n, digits, &hits);
        observed(two_exits(n, digits));
        may_alias(n, a, a + n / 2);
        reused_storage(n, (int *)(f + n - 1), f);
        printf("%d %d %d %g\n", total, hits, a[n / 2], f[n - 1]);
        reused_sometimes(2, (int *)(f + 1), f, digits);
        printf("%g\n", f[1]);
    }
    free(f);
}
