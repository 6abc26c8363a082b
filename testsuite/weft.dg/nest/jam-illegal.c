/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Iterations that depend on their neighbours may not run together. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=4" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

void upper_right(int n, int m, double a[n][m])
{
    for (int i = 1; i < n; i++) /* { dg-missed "weft-jam: not jammed: a.* must be written before a.* is read" } */
        for (int j = 1; j < m - 1; j++)
            a[i][j] = (a[i - 1][j + 1] + a[i][j - 1]) / 2;
}

void real_sum(int n, int m, double a[n][m], double *result)
{
    double sum = 0;
    for (int i = 0; i < n; i++) /* { dg-missed "weft-jam: not jammed: 'sum' carries a value" } */
        for (int j = 0; j < m; j++)
            sum += a[i][j];
    *result = sum;
}

/* Legal for as many lanes as the distance, and no more. */
void four_back(int n, int m, float a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 4; j < m; j++)
            a[i][j] += a[i][j - 4];
}

void scatter(int n, int m, double *y, const double *x, const double *taps)
{
    for (int i = 0; i < n; i++)
        for (int k = 0; k < m; k++)
            y[i + k] += x[i] * taps[k];
}

int main(void)
{
    TRY_ORIGINAL(upper_right, "double nm");
    TRY_ORIGINAL(real_sum, "double const nm 1");
    TRY_EITHER(four_back, "float nm");
    TRY_EITHER(scatter, "double nm2 const n const m");
}
