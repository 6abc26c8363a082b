/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C = A B', so that both operands run along the sum. */
#include "../describe.h"

void matmul_nt(int n, double a[n][n], double b[n][n], double c[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++)
                sum += a[i][k] * b[j][k];
            c[i][j] = sum;
        }
}

BENCHMARK(matmul_nt, SIZES(100, 700), n, RANDOM(double, n, n), RANDOM(double, n, n),
          ZEROS(double, n, n));
