/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Many panels are packed at once, across the edges of strips, tiles and the buffer. */
/* { dg-do trial { target avx2 } } */
/* { dg-weft "l1-size=32 l2-size=512" } */
/* { dg-options "-O2 -mavx2" } */
#include "trial.h"

void product(int n, int m, double *c, const double *a, const double *b)
{
    for (int i = 0; i < 30; i++)
        for (int j = 0; j < n; j++) /* { dg-optimized "weft-tile: tiled loop j by 504" } */
            for (int k = 0; k < m; k++) /* { dg-optimized "weft-tile: tiled loop k by 520" } */
                c[i * n + j] += a[i * m + k] * b[k * n + j];
}

/* The sum lives in its element, and needs no table. */
void transposed(int n, int m, float c[n][n], float a[n][m], float b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            float sum = 0;
            for (int k = 0; k < m; k++) /* { dg-optimized "weft-tile: tiled loop k by 1040" } */
                sum += a[i][k] * b[j][k];
            c[i][j] = sum;
        }
}

/* Each row of B is read before it is written, so a copy has the right values. */
void triangular(int n, int m, double a[n][n], double b[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-pack: packed 'b'" } */
        for (int j = 0; j < m; j++)
            for (int k = i + 1; k < n; k++)
                b[i][j] += a[k][i] * b[k][j];
}

/* Here it is read afterward. */
void solve(int n, int m, double a[n][n], double b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            for (int k = 0; k < i; k++)
                b[i][j] += a[k][i] / 1024 * b[k][j];
}

/* All of b would fit in one buffer, but that would be read down its columns. */
void fixed(double c[256][256], double a[256][256], double b[256][256])
{
    for (int i = 0; i < 256; i++)
        for (int j = 0; j < 256; j++) /* { dg-optimized "weft-tile: tiled loop j by 8" } */
            for (int k = 0; k < 256; k++)
                c[i][j] += a[i][k] * b[k][j];
}

int main(void)
{
    static const int sizes[][2] = {{503, 519}, {504, 520}, {505, 521}, {127, 1043}, {1030, 61}};
    for (int i = 0; i < 5; i++) {
        int n = sizes[i][0], m = sizes[i][1];
        TRY_AT(product, "double nm const nm const nm", NEW_VERSION, n, m);
        TRY_AT(transposed, "float nn const nm const nm", NEW_VERSION, n, m);
        TRY_AT(triangular, "double const nn nm", NEW_VERSION, n, m);
        TRY_AT(solve, "double const nn nm", EITHER_VERSION, n, m);
    }
}
