/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A product of global matrices whose size is a power of two. */
#include "../describe.h"

#define N BY_SIZE(128, 512)

double a[N][N], b[N][N], c[N][N];

void matmul_fixed(void)
{
    int i, j, k;

    for (i = 0; i < N; i++)
        for (j = 0; j < N; j++) {
            c[i][j] = 0;
            for (k = 0; k < N; k++)
                c[i][j] += a[i][k] * b[k][j];
        }
}

BENCHMARK_GLOBALS(matmul_fixed, N, GLOBAL(double, a, FILL_RANDOM), GLOBAL(double, b, FILL_RANDOM),
                  GLOBAL(double, c, FILL_ZEROS));
