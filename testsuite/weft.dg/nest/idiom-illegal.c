/* SPDX-License-Identifier: GPL-3.0-or-later */
/* These only look like fills and copies. */
/* { dg-do trial } */
/* { dg-weft "passes=idiom force" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include "trial.h"

void smear(int n, int m, double *a)
{
    for (int i = 0; i < n - 2; i++)
        a[i + 2] = a[i];
}

void smear_downward(int n, int m, double *a)
{
    for (int i = n - 2; i >= 0; i--)
        a[i] = a[i + 1];
}

void negative_zero(int n, int m, double *a)
{
    for (int i = 0; i < n; i++)
        a[i] = -0.0;
}

void unequal_bytes(int n, int m, unsigned *a)
{
    for (int i = 0; i < n; i++)
        a[i] = m;
}

void every_other(int n, int m, double *a)
{
    for (int i = 0; i < n; i += 2)
        a[i] = 0;
}

void mirrored(int n, int m, double *b, const double *a)
{
    for (int i = 0; i < n; i++)
        b[i] = a[n - 1 - i];
}

void converted(int n, int m, float *b, const unsigned *a)
{
    for (int i = 0; i < n; i++)
        b[i] = a[i];
}

void conditional(int n, int m, double *b, const double *a)
{
    for (int i = 0; i < n; i++)
        if (a[i] < 0)
            b[i] = 0;
}

int main(void)
{
    TRY_ORIGINAL(smear, "double n");
    TRY_ORIGINAL(smear_downward, "double n");
    TRY_ORIGINAL(negative_zero, "double n");
    TRY_ORIGINAL(unequal_bytes, "u32 n");
    TRY_ORIGINAL(every_other, "double n");
    TRY_ORIGINAL(mirrored, "double n const n");
    TRY_ORIGINAL(converted, "float n u32 const n");
    TRY_ORIGINAL(conditional, "double n const n");
}
