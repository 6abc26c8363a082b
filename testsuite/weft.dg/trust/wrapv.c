/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Under -fwrapv a signed counter may pass its largest value. */
/* { dg-do trial } */
/* { dg-options "-O3 -fwrapv" } */
/* { dg-weft "force" } */
#include <limits.h>

#include "trial.h"

void ordinary(int n, int m, double *a, const double *b)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            a[i * m + j] += b[i * m + j];
}

void passes_the_largest(int n, int m, double a[n][m])
{
    int first = INT_MAX - n / 2;
    for (int j = 0; j < m; j++)
        for (int i = first; i != first + n; i++)
            a[i - first][j] += i < 0 ? 1 : i;
}

/* The product wraps to 0 for every even row. */
void wrapping_stride(int n, int m, double *y, double a[n][m])
{
    int stride = INT_MIN + (m < 0);
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i += 2)
            y[i * stride + j] = y[i * stride + j] / 2 + a[i][j];
}

int main(void)
{
    TRY(ordinary, "double nm const nm");
    TRY_EITHER(passes_the_largest, "double nm");
    TRY_EITHER(wrapping_stride, "double m const nm");
}
