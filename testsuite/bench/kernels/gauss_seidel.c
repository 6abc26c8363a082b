/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gauss-Seidel sweeps for Laplace's equation. */
#include "../describe.h"

void gauss_seidel(int n, int sweeps, double *u)
{
    for (int t = 0; t < sweeps; t++)
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[i * n + j - 1] + u[i * n + j + 1] +
                                       u[(i + 1) * n + j]);
}

BENCHMARK(gauss_seidel, SIZES(200, 2500), n, AT_MOST(8, n), RANDOM(double, n, n));
