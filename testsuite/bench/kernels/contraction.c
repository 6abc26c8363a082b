/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two tensors of rank four contracted over two indices. */
#include "../describe.h"

void contraction(int n, double t[n][n][n][n], double v[n][n][n][n], double out[n][n][n][n])
{
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++)
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    for (int c = 0; c < n; c++)
                        for (int k = 0; k < n; k++)
                            out[a][b][i][j] += t[a][c][i][k] * v[k][b][c][j];
}

BENCHMARK(contraction, SIZES(12, 26), n, RANDOM(double, n, n, n, n), RANDOM(double, n, n, n, n),
          ZEROS(double, n, n, n, n));
