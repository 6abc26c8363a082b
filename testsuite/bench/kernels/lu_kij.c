/* SPDX-License-Identifier: GPL-3.0-or-later */
/* LU factorization in place, by Gaussian elimination. */
#include "../describe.h"

void lu_kij(int n, double *a)
{
    for (int k = 0; k < n - 1; k++)
        for (int i = k + 1; i < n; i++) {
            a[i * n + k] /= a[k * n + k];
            for (int j = k + 1; j < n; j++)
                a[i * n + j] -= a[i * n + k] * a[k * n + j];
        }
}

BENCHMARK(lu_kij, SIZES(150, 1200), n, DOMINANT(double, n));
