/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unrolled copies pass a float from one update in double to the next.  GCC folds a vector's
   (double)(float)x to x if it is given the chance. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=4" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

void decay(int n, int m, float *y, float a[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-jam" } */
        for (int j = 0; j < m; j++) /* { dg-optimized "lanes" } */
            y[j] = y[j] * 0.999 + a[i][j] * 0.1;
}

void rounded_in_passing(int n, int m, double a[n][m], double b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) { /* { dg-optimized "lanes" } */
            float rounded = (float)(a[i][j] * 3);
            b[i][j] += rounded;
        }
}

int main(void)
{
    TRY(decay, "float m const nm");
    TRY(rounded_in_passing, "double const nm nm");
}
