/* SPDX-License-Identifier: GPL-3.0-or-later */
/* No shift lets these loops fuse. */
/* { dg-do trial } */
/* { dg-weft "passes=fuse force" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include "trial.h"

void needs_the_last(int n, int m, double *a, double *b)
{
    for (int i = 0; i < n; i++)
        a[i] *= m;
    for (int i = 0; i < n; i++) /* { dg-missed "weft-fuse: not fused: a.* must be written before a.* is read" } */
        b[i] += a[n - 1 - i];
}

void needs_the_sum(int n, int m, double *a)
{
    double sum = m;
    for (int i = 0; i < n; i++)
        sum += a[i];
    for (int i = 0; i < n; i++) /* { dg-missed "weft-fuse: not fused: 'sum'" } */
        a[i] *= sum;
}

void store_between(int n, int m, double *a, double *b)
{
    for (int i = 0; i < n; i++)
        a[i] += b[0];
    b[0] = m;
    for (int i = 0; i < n; i++)
        a[i] *= b[0];
}

int main(void)
{
    TRY_ORIGINAL(needs_the_last, "double n n");
    TRY_ORIGINAL(needs_the_sum, "double n");
    TRY_ORIGINAL(store_between, "double n 1");
}
