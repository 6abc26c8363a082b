/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Calls of pure functions stay inside a region, and errno ends as it would have. */
/* { dg-do trial } */
/* { dg-weft "passes=interchange,distribute,jam force" } */
/* { dg-variant "-fno-math-errno -mavx2" { target avx2 } } */
#include <math.h>

#include "trial.h"

void roots(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++)
            b[i][j] = sqrt(fabs(a[i][j]) + 1);
}

void domain_errors(int n, int m, float b[n][m], float a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i][j] = sqrtf(a[i][j] + 0.9F);
}

void guarded_root(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            if (a[i][j] >= 0)
                b[i][j] = sqrt(a[i][j]);
}

void gaussian(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            y[j] += exp(-a[i][j] * a[i][j]);
}

__attribute__((const, noinline)) double cube(double x)
{
    return x * x * x;
}

void own_function(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            y[j] += cube(a[i][j]);
}

int main(void)
{
    TRY(roots, "double nm const nm");
    TRY(domain_errors, "float nm const nm");
    TRY(guarded_root, "double nm const nm");
    TRY_EITHER(gaussian, "double m const nm");
    TRY(own_function, "double m const nm");
}
