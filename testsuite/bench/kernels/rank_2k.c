/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A symmetric rank-2k update of the upper triangle, C += A B' + B A'. */
#include "../describe.h"

void rank_2k(int n, double a[n][n], double b[n][n], double c[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = i; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * b[j][k] + b[i][k] * a[j][k];
}

BENCHMARK(rank_2k, SIZES(110, 700), n, RANDOM(double, n, n), RANDOM(double, n, n),
          RANDOM(double, n, n));
