/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tiling alone, with tiles of one element, of a few, and larger than the nest. */
/* { dg-do trial } */
/* { dg-weft "passes=tile force" } */
/* { dg-variant "tile-size=1" } */
/* { dg-variant "tile-size=5" } */
/* { dg-variant "tile-size=1048576" } */
#include "trial.h"

void transpose(int n, int m, double b[m][n], double a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-tile: tiled loop j" } */
            b[j][i] = a[i][j];
}

void strip_mined(int n, int m, float *a)
{
    for (int i = 1; i < n; i++) /* { dg-optimized "weft-tile: tiled loop i" } */
        a[i] += a[i - 1] * m;
}

void product(int n, int m, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-tile: tiled loop j" } */
            for (int k = 0; k < n; k++)
                c[i * m + j] += a[i * n + k] * b[k * m + j];
}

void mirror(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++) /* { dg-optimized "weft-tile: tiled loop j" } */
            a[j][i] += a[i][j] * m;
}

/* Tiles of a negative counter need a division that rounds down. */
void around_zero(int n, int m, double *b, const double *a)
{
    for (int i = -n; i < n; i++)
        for (int j = -n; j < i; j++) /* { dg-optimized "weft-tile: tiled loop j" } */
            b[(j + n) * 2 * n + i + n] += a[(i + n) * 2 * n + j + n] * m;
}

int main(void)
{
    TRY(transpose, "double mn const nm");
    TRY(strip_mined, "float n");
    TRY(product, "double nm const nn const nm");
    TRY(mirror, "double nn");
    TRY(around_zero, "double nn4 const nn4");
}
