/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Heat flow along a rod, between two arrays. */
#include "../describe.h"

void jacobi1d(long n, int steps, double *u, double *v)
{
    for (int t = 0; t < steps; t += 2) {
        for (long i = 1; i < n - 1; i++)
            v[i] = 0.5 * u[i] + 0.25 * (u[i - 1] + u[i + 1]);
        for (long i = 1; i < n - 1; i++)
            u[i] = 0.5 * v[i] + 0.25 * (v[i - 1] + v[i + 1]);
    }
}

BENCHMARK(jacobi1d, SIZES(10000, 4000000), n, AT_MOST(40, n), RANDOM(double, n), RANDOM(double, n));
