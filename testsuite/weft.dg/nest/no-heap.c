/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With max-heap-size=0, malloc is never called: here it would be the end of the program. */
/* { dg-do trial } */
/* { dg-weft "force max-heap-size=0" } */
/* { dg-additional-options "-Wl,--wrap=malloc" } */
#include <stdlib.h>

#include "trial.h"

void *__wrap_malloc(size_t size)
{
    abort();
}

void triangular_means(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) {
        double s = 0;
        for (int i = 0; i < n && i <= j; i++)
            s += a[i][j];
        y[j] = s / 3;
    }
}

void both_along_the_sum(int n, int m, double c[n][n], double a[n][m], double b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < m; k++)
                c[i][j] += a[i][k] * b[j][k];
}

int main(void)
{
    TRY_EITHER(triangular_means, "double m const nm");
    TRY_EITHER(both_along_the_sum, "double nn const nm const nm");
}
