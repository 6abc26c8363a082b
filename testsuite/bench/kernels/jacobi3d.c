/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Jacobi's iteration on a cube, between two arrays. */
#include "../describe.h"

static inline void sweep(int n, double (*from)[n][n], double (*to)[n][n])
{
    for (int z = 1; z < n - 1; z++)
        for (int y = 1; y < n - 1; y++)
            for (int x = 1; x < n - 1; x++)
                to[z][y][x] = (from[z - 1][y][x] + from[z + 1][y][x] + from[z][y - 1][x] +
                               from[z][y + 1][x] + from[z][y][x - 1] + from[z][y][x + 1]) *
                              (1.0 / 6);
}

void jacobi3d(int n, int steps, double (*u)[n][n], double (*v)[n][n])
{
    for (int t = 0; t < steps; t++) {
        sweep(n, u, v);
        sweep(n, v, u);
    }
}

BENCHMARK(jacobi3d, SIZES(30, 170), n, AT_MOST(10, n), RANDOM(double, n, n, n),
          RANDOM(double, n, n, n));
