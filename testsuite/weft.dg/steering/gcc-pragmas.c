/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC's own pragmas are respected. */
/* { dg-options "-O3 -fopt-info-optimized-missed" } */
void product(int n, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) /* { dg-optimized "weft-jam" } */
#pragma GCC unroll 4
            for (int k = 0; k < n; k++) /* { dg-bogus "jammed loop k" } */
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

/* { dg-final { scan-weft-dump {chosen +.* k S0} } } */

void rolled(int n, double *y, const double *a, const double *x)
{
    for (int i = 0; i < n; i++)
#pragma GCC unroll 1
        for (int j = 0; j < n; j++) /* { dg-bogus {jammed loop j (by|into [2-9])} } */
            y[j] += a[i * n + j] * x[i];
}

void shifted(int n, int shift, float a[n][1024])
{
    for (int i = 0; i < n; i++)
#pragma GCC ivdep
        for (int j = 0; j < 512; j++) /* { dg-missed "weft-nest: a pragma says that the iterations are independent" } */
            a[i][j] += a[i][j + shift]; /* { dg-optimized "loop vectorized" "" {} .-1 } */
}
