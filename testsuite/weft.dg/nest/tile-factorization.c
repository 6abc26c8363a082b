/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Imperfect nests whose outer loop carries dependences, in tiles much smaller than the matrix. */
/* { dg-do trial } */
/* { dg-weft "passes=tile force block-size=8 tile-size=8" } */
/* { dg-variant "passes=default" } */
#include <math.h>

#include "trial.h"

void lu_right_looking(int n, int m, double a[n][n])
{
    for (int k = 0; k < n; k++) /* { dg-optimized "weft-tile" "" { target *-*-* } 0 } */
        for (int i = k + 1; i < n; i++) {
            a[i][k] /= a[k][k];
            for (int j = k + 1; j < n; j++)
                a[i][j] -= a[i][k] * a[k][j];
        }
}

void lu_by_rows(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
            for (int k = 0; k < j; k++)
                a[i][j] -= a[i][k] * a[k][j];
            a[i][j] /= a[j][j];
        }
        for (int j = i; j < n; j++)
            for (int k = 0; k < i; k++)
                a[i][j] -= a[i][k] * a[k][j];
    }
}

void cholesky(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
            for (int k = 0; k < j; k++)
                a[i][j] -= a[i][k] * a[j][k];
            a[i][j] /= a[j][j];
        }
        for (int k = 0; k < i; k++)
            a[i][i] -= a[i][k] * a[i][k];
        a[i][i] = sqrt(a[i][i] + 4 * n);
    }
}

void solve_many(int n, int m, double b[n][m], double l[n][n])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < i; k++)
                b[i][j] -= l[i][k] * b[k][j];
            b[i][j] /= l[i][i] + 3;
        }
}

int main(void)
{
    TRY(lu_right_looking, "double nn");
    TRY(lu_by_rows, "double nn");
    TRY(cholesky, "double nn");
    TRY(solve_many, "double nm const nn");
}
