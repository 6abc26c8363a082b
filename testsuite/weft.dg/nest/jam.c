/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unroll-and-jam alone, at each vector width. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=3" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

void product(int n, int m, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-jam: unrolled and jammed loop i by 3" } */
        for (int j = 0; j < m; j++) /* { dg-optimized {weft-jam: jammed loop j into \d+ vectors? of \d+ lanes} } */
            for (int k = 0; k < n; k++)
                c[i * m + j] += a[i * n + k] * b[k * m + j];
}

void filter(int n, int m, float *y, const float *x, const float *taps)
{
    for (int i = 0; i < n - m; i++) { /* { dg-optimized "weft-jam: jammed loop i into .* lanes" } */
        float s = 0;
        for (int k = 0; k < m; k++)
            s += x[i + k] * taps[k];
        y[i] = s * 3;
    }
}

void triangle(int n, int m, double c[n][n], double a[m][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) /* { dg-optimized "weft-jam" } */
            for (int k = 0; k < m; k++)
                c[i][j] += a[k][i] * a[k][j];
}

void trapezoid(int n, int m, double *y, double a[n][n], const double *x)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-jam" } */
        double s = 0;
        for (int k = i; k < n - m; k++)
            s += a[i][k] * x[k];
        y[i] = s;
    }
}

/* No vector holds these, so the chains are scalars. */
void extended(int n, int m, double *y, double a[n][m])
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-jam: unrolled and jammed loop i by 3" } */
        long double s = 0;
        for (int k = 0; k < m; k++)
            s = s / 2 + a[i][k];
        y[i] = (double)s;
    }
}

int main(void)
{
    TRY(product, "double nm const nn const nm");
    TRY(filter, "float n const n const m");
    TRY(triangle, "double nn const mn");
    TRY(trapezoid, "double n const nn const n");
    TRY(extended, "double n const nm");
}

/* { dg-final { scan-tree-dump {vector\(\d+\) double} weft-nest } } */
/* { dg-final { scan-tree-dump {vector\(\d+\) float} weft-nest } } */
