/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C = L B, where L is lower triangular. */
#include "../describe.h"

void triangular_product(long n, const double *lower, const double *b, double *c)
{
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++) {
            double sum = 0;
            for (long k = 0; k <= i; k++)
                sum += lower[i * n + k] * b[k * n + j];
            c[i * n + j] = sum;
        }
}

BENCHMARK(triangular_product, SIZES(120, 750), n, RANDOM(double, n, n), RANDOM(double, n, n),
          ZEROS(double, n, n));
