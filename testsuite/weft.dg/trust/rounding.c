/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Under -frounding-math each operation is done in the mode that is in force when it runs. */
/* { dg-do trial } */
/* { dg-options "-O3 -frounding-math -fsignaling-nans" } */
/* { dg-weft "force" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include <fenv.h>

#include "trial.h"

void mixed(int n, int m, float *y, double a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-" } */
        for (int i = 0; i < n; i++)
            y[j] -= -a[i][j] * (1.0 / 3) + (float)(i * 16777217);
}

/* Downward, 0 - 0 is negative. */
void zeros(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i][j] = a[i][j] > 0 ? 0 * a[i][j] - 0 : 0 * a[i][j] + 0;
}

void changes_mode(int n, int m, double a[n][m])
{
    for (int j = 0; j < m; j++) {
        fesetround(j & 1 ? FE_UPWARD : FE_DOWNWARD);
        for (int i = 0; i < n; i++)
            a[i][j] /= 3;
    }
}

static void try_in_mode(int mode)
{
    fesetround(mode);
    TRY(mixed, "float m double const nm");
    TRY(zeros, "double nm const nm");
}

int main(void)
{
    try_in_mode(FE_UPWARD);
    try_in_mode(FE_DOWNWARD);
    TRY_EITHER(changes_mode, "double nm");
}
