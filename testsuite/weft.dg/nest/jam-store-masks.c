/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mask of a store may be invariant, or come from narrower elements than are stored. */
/* { dg-do trial { target avx2 } } */
/* { dg-weft "passes=all force" } */
/* { dg-options "-O3 -mavx2" } */
#include "trial.h"

void invariant_mask(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++)
            if (y[j] > 0)
                a[i][j] = y[j];
}

void narrow_mask(int n, int m, int *y, const short *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-jam" } */
        if (a[i] < (short)m)
            y[i] = m;
}

int main(void)
{
    TRY_AT(invariant_mask, "double const m nm", EITHER_VERSION, 37, 67);
    TRY_AT(narrow_mask, "u32 n const n", EITHER_VERSION, 37, 67);
}
