/* SPDX-License-Identifier: GPL-3.0-or-later */
/* y = A x. */
#include "../describe.h"

#include <stddef.h>

void matvec(size_t rows, size_t cols, const float *a, const float *x, float *y)
{
    for (size_t i = 0; i < rows; i++) {
        float sum = 0;
        for (size_t j = 0; j < cols; j++)
            sum += a[i * cols + j] * x[j];
        y[i] = sum;
    }
}

BENCHMARK(matvec, SIZES(300, 4000), n, n, RANDOM(float, n, n), RANDOM(float, n), ZEROS(float, n));
