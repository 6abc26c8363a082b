/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Wavefronts, alone and with their rows jammed. */
/* { dg-do trial } */
/* { dg-weft "passes=skew force" } */
/* { dg-variant "enable=jam unroll-factor=3" } */
/* { dg-variant "enable=jam,scalar-replace unroll-factor=8" } */
#include "trial.h"

void gauss_seidel(int n, int m, double a[n][m])
{
    for (int i = 1; i < n - 1; i++)
        for (int j = 1; j < m - 1; j++) /* { dg-optimized {weft-skew: skewed loop j by [1-9] against loop i} } */
            a[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i][j + 1] + a[i + 1][j]) / 4;
}

void with_corners(int n, int m, double a[n][m])
{
    for (int i = 1; i < n - 1; i++)
        for (int j = 1; j < m - 1; j++) /* { dg-optimized {weft-skew: skewed loop j by [2-9]} } */
            a[i][j] = (a[i - 1][j + 1] + a[i][j - 1] + a[i + 1][j - 1] + a[i + 1][j + 1]) / 4;
}

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

void edit_distance(int n, int m, unsigned d[n][m], const unsigned *x, const unsigned *y)
{
    for (int i = 1; i < n; i++)
        for (int j = 1; j < m; j++) /* { dg-optimized "weft-skew" } */
            d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + ((x[i] ^ y[j]) & 3));
}

/* Each row needs the end of the last, so no skew lets two of them overlap. */
void one_chain(int n, int m, double a[n][m])
{
    for (int i = 1; i < n; i++) /* { dg-bogus "jammed loop" } */
        for (int j = 1; j < m; j++)
            a[i][j] += a[i][j - 1] * a[i - 1][m - 1];
}

int main(void)
{
    TRY(gauss_seidel, "double nm");
    TRY(with_corners, "double nm");
    TRY(edit_distance, "u32 nm const n const m");
    TRY_EITHER(one_chain, "double nm");
}
