/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Interchange alone, on the array forms and counter types that C programs use. */
/* { dg-do trial } */
/* { dg-weft "passes=interchange force" } */
#include <stddef.h>

#include "trial.h"

void columns(int n, int m, double a[n][m], double b[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange: interchanged loops j, i to i, j" } */
        for (int i = 0; i < n; i++)
            a[i][j] += b[i][j];
}

void flat_product(int n, int m, double *c, const double *a, const double *b)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "weft-interchange: interchanged loops i, j, k to" } */
        for (long j = 0; j < m; j++)
            for (long k = 0; k < n; k++)
                c[i * m + j] += a[i * n + k] * b[k * m + j];
}

void pointer_to_rows(int n, int m, unsigned (*a)[9][8])
{
    for (size_t k = 0; k < 8; k++) /* { dg-optimized "weft-interchange" } */
        for (size_t j = 0; j < 9; j++)
            for (size_t i = 0; i < (size_t)n; i++)
                a[i][j][k] = a[i][j][k] * m + i - k;
}

void triangle(int n, int m, float a[n][n], float b[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = j; i < n; i++)
            a[i][j] -= b[i][j] * m;
}

void downward(int n, int m, double a[n][m])
{
    for (int j = m - 2; j >= 0; j--) /* { dg-optimized "weft-interchange" } */
        for (int i = n - 2; i >= 0; i--)
            a[i][j] += a[i + 1][j + 1];
}

void strided(int n, int m, double a[n][m], double b[n][m])
{
    for (int j = 1; j < m; j += 3) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i += 2)
            a[i][j] += b[i][j];
}

int main(void)
{
    TRY(columns, "double nm const nm");
    TRY(flat_product, "double nm const nn const nm");
    TRY(pointer_to_rows, "u32 n98");
    TRY(triangle, "float nn const nn");
    TRY(downward, "double nm");
    TRY(strided, "double nm const nm");
}

/* { dg-final { scan-weft-dump {After:\n *for \(i[^\n]*\n *for \(j[^\n]*\n *S0: a\[i\]\[j\] = } } } */
