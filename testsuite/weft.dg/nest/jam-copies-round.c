/* SPDX-License-Identifier: GPL-3.0-or-later */
/* As jam-rounds-to-float.c, for scalar copies that GCC itself then gathers into a vector. */
/* { dg-do trial } */
/* { dg-weft "passes=jam,interchange,tile force tile-size=3 unroll-factor=5" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

void rounded_in_passing(int n, int m, double a[n][m], double b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) { /* { dg-optimized "weft-jam" } */
            float rounded = (float)(a[i][j] * 3);
            b[i][j] += rounded;
        }
}

int main(void)
{
    TRY(rounded_in_passing, "double const nm nm");
}
