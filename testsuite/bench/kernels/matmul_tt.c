/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C = A' B'. */
#include "../describe.h"

#include <stddef.h>

void matmul_tt(size_t n, const double *a, const double *b, double *c)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            double sum = 0;
            for (size_t k = 0; k < n; k++)
                sum += a[k * n + i] * b[j * n + k];
            c[i * n + j] = sum;
        }
}

BENCHMARK(matmul_tt, SIZES(101, 601), n, RANDOM(double, n, n), RANDOM(double, n, n),
          ZEROS(double, n, n));
