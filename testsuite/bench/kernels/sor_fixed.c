/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Successive over-relaxation for Poisson's equation, on global arrays. */
#include "../describe.h"

#define N BY_SIZE(160, 2000)
#define SWEEPS 8
#define OMEGA 1.6

double phi[N][N], source[N][N];

void sor_fixed(void)
{
    for (int t = 0; t < SWEEPS; t++)
        for (int i = 1; i < N - 1; i++)
            for (int j = 1; j < N - 1; j++) {
                double around = phi[i - 1][j] + phi[i + 1][j] + phi[i][j - 1] + phi[i][j + 1];
                phi[i][j] += OMEGA * (0.25 * (around - source[i][j]) - phi[i][j]);
            }
}

BENCHMARK_GLOBALS(sor_fixed, N, GLOBAL(double, phi, FILL_RANDOM),
                  GLOBAL(double, source, FILL_RANDOM));
