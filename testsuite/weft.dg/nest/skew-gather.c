/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sum that is scattered over its neighbours becomes one that gathers from them. */
/* { dg-do trial } */
/* { dg-variant "-mavx2" { target avx2 } } */
#include "trial.h"

void polynomials(int n, int m, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-skew: skewed loop i against loop j" } */
        for (int j = 0; j < m; j++)
            c[i + j] += a[i] * b[j];
}

void spread(int n, int m, float out[n][n], float in[n][n], float mask[m][m])
{
    for (int y = 0; y <= n - m; y++)
        for (int x = 0; x <= n - m; x++) /* { dg-optimized "weft-skew: skewed loop x against loop u" } */
            for (int v = 0; v < m; v++)
                for (int u = 0; u < m; u++)
                    out[y + v][x + u] += in[y][x] * mask[v][u];
}

/* Each sum is used as soon as it is complete. */
void feedback(int n, int m, double *c, const double *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 1; j < m; j++)
            c[i + j] += c[i] * b[j] / 64;
}

int main(void)
{
    TRY_AT(polynomials, "double nm const n const m", NEW_VERSION, 203, 7);
    TRY_AT(polynomials, "double nm const n const m", NEW_VERSION, 101, 333);
    TRY_AT(polynomials, "double nm const n const m", ORIGINAL, 20, 333);
    TRY_AT(spread, "float nn const nn const mm", NEW_VERSION, 131, 5);
    TRY_AT(feedback, "double nm const m", EITHER_VERSION, 203, 37);
}
