/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A nest that is as good as it can be, or too short to matter, is not touched. */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */

void one_chain(int n, double a[n][n], double *result)
{
    double s = 0;
    for (int i = 0; i < n; i++) /* { dg-missed "weft-" } */
        for (int j = 0; j < n; j++)
            s = s * 0.5 + a[i][j];
    *result = s;
}

void single_loop(int n, float *y, const float *x)
{
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-" } */
        y[i] += 2 * x[i];
}

void tiny(double c[restrict 3][3], double a[3][3], double b[3][3])
{
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++)
                c[i][j] += a[i][k] * b[k][j];
}
