/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Jacobi's iteration on a square, copied back after each sweep. */
#include "../describe.h"

void jacobi2d_copy(int n, int steps, float *grid, float *next)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                next[i * n + j] = 0.25F * (grid[(i - 1) * n + j] + grid[(i + 1) * n + j] +
                                           grid[i * n + j - 1] + grid[i * n + j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                grid[i * n + j] = next[i * n + j];
    }
}

BENCHMARK(jacobi2d_copy, SIZES(200, 3000), n, AT_MOST(20, n), RANDOM(float, n, n),
          ZEROS(float, n, n));
