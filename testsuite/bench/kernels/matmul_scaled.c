/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C = alpha A B + beta C on rectangular matrices, with restrict. */
#include "../describe.h"

void matmul_scaled(int rows, int cols, int depth, float alpha, const float *restrict a,
                   const float *restrict b, float beta, float *restrict c)
{
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < cols; j++) {
            float dot = 0;
            for (int k = 0; k < depth; k++)
                dot += a[i * depth + k] * b[k * cols + j];
            c[i * cols + j] = alpha * dot + beta * c[i * cols + j];
        }
}

BENCHMARK(matmul_scaled, SIZES(128, 640), n, 3 * n / 2, 3 * n / 4, 1.5F, RANDOM(float, n, n),
          RANDOM(float, n, 2 * n), 0.25F, RANDOM(float, n, 2 * n));
