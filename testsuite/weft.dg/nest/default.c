/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With no argument, the main kernels are rewritten, whatever the plan; tiny sizes run as before. */
/* { dg-do trial } */
/* { dg-variant "-O2" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

void product(int n, int m, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
            for (int k = 0; k < n; k++)
                c[i * m + j] += a[i * n + k] * b[k * m + j];
}

void distances(int n, int m, float d[n][n], float x[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            float s = 0;
            for (int k = 0; k < m; k++)
                s += (x[i][k] - x[j][k]) * (x[i][k] - x[j][k]);
            d[i][j] = s;
        }
}

void column_sums(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) {
        double s = 0;
        for (int i = 0; i < n; i++)
            s += a[i][j];
        y[j] = s;
    }
}

void gauss_seidel(int n, int m, double a[n][m])
{
    for (int i = 1; i < n - 1; i++)
        for (int j = 1; j < m - 1; j++)
            a[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i][j + 1] + a[i + 1][j]) / 4;
}

int main(void)
{
    TRY_EITHER(product, "double nm const nn const nm");
    TRY_AT(product, "double nm const nn const nm", ORIGINAL, 3, 3);
    TRY_AT(product, "double nm const nn const nm", NEW_VERSION, 409, 211);
    TRY_AT(distances, "float nn const nm", NEW_VERSION, 211, 409);
    TRY_AT(column_sums, "double m const nm", NEW_VERSION, 1009, 1013);
    TRY_AT(gauss_seidel, "double nm", NEW_VERSION, 211, 409);
}
