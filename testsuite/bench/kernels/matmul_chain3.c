/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A B C D by three calls of a local function. */
#include "../describe.h"

#include <stddef.h>

static inline void multiply(size_t n, const double *x, const double *y, double *product)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            double sum = 0;
            for (size_t k = 0; k < n; k++)
                sum += x[i * n + k] * y[k * n + j];
            product[i * n + j] = sum;
        }
}

void matmul_chain3(size_t n, const double *a, const double *b, const double *c, const double *d,
                   double *scratch, double *out)
{
    multiply(n, a, b, out);
    multiply(n, out, c, scratch);
    multiply(n, scratch, d, out);
}

BENCHMARK(matmul_chain3, SIZES(80, 450), n, RANDOM(double, n, n), RANDOM(double, n, n),
          RANDOM(double, n, n), RANDOM(double, n, n), ZEROS(double, n, n), ZEROS(double, n, n));
