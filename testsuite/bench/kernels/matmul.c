/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The naive matrix product, C += A B. */
#include "../describe.h"

void matmul(int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

BENCHMARK(matmul, SIZES(120, 1200), n, RANDOM(double, n, n), RANDOM(double, n, n),
          ZEROS(double, n, n));
