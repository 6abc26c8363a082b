/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A change of basis, Q' (A Q): two chained products. */
#include "../describe.h"

void matmul_chain2(int n, double a[n][n], double q[n][n], double aq[n][n], double out[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            aq[i][j] = 0;
            for (int k = 0; k < n; k++)
                aq[i][j] += a[i][k] * q[k][j];
        }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            out[i][j] = 0;
            for (int k = 0; k < n; k++)
                out[i][j] += q[k][i] * aq[k][j];
        }
}

BENCHMARK(matmul_chain2, SIZES(90, 500), n, RANDOM(double, n, n), RANDOM(double, n, n),
          ZEROS(double, n, n), ZEROS(double, n, n));
