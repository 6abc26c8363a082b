/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Jacobi's iteration on a square, between two arrays. */
#include "../describe.h"

void jacobi2d(int n, int steps, double u[n][n], double v[n][n])
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i][j] = 0.25 * (v[i - 1][j] + v[i + 1][j] + v[i][j - 1] + v[i][j + 1]);
    }
}

BENCHMARK(jacobi2d, SIZES(150, 2200), n, AT_MOST(20, n), RANDOM(double, n, n),
          RANDOM(double, n, n));
