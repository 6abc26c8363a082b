/* SPDX-License-Identifier: GPL-3.0-or-later */
/* LU factorization in place, row by row with inner products (Doolittle's order). */
#include "../describe.h"

void lu_ijk(int n, double a[n][n])
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
            double sum = a[i][j];
            for (int k = 0; k < j; k++)
                sum -= a[i][k] * a[k][j];
            a[i][j] = sum / a[j][j];
        }
        for (int j = i; j < n; j++) {
            double sum = a[i][j];
            for (int k = 0; k < i; k++)
                sum -= a[i][k] * a[k][j];
            a[i][j] = sum;
        }
    }
}

BENCHMARK(lu_ijk, SIZES(150, 900), n, DOMINANT(double, n));
