/* SPDX-License-Identifier: GPL-3.0-or-later */
/* AVX's masked store is slow, and is skipped when no lane is on. */
/* { dg-do trial { target avx2 } } */
/* { dg-weft "passes=jam force unroll-factor=2" } */
/* { dg-options "-O2 -mavx2 -save-temps" } */
#include "trial.h"

void raise_columns(int n, int m, double *y, double a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam: jammed loop j" } */
            if (a[i][j] > y[j])
                y[j] = a[i][j];
}

int main(void)
{
    TRY(raise_columns, "double m const nm");
}

/* { dg-final { scan-assembler {vptest.*vmaskmovpd} } } */
