/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C = A' B in single precision. */
#include "../describe.h"

void matmul_tn(long n, const float *a, const float *b, float *c)
{
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++) {
            c[i * n + j] = 0;
            for (long k = 0; k < n; k++)
                c[i * n + j] += a[k * n + i] * b[k * n + j];
        }
}

BENCHMARK(matmul_tn, SIZES(150, 700), n, RANDOM(float, n, n), RANDOM(float, n, n),
          ZEROS(float, n, n));
