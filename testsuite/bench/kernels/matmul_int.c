/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An integer product, in the loop order that suits the cache. */
#include "../describe.h"

void matmul_int(int n, int (*a)[n], int (*b)[n], int (*c)[n])
{
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            for (int j = 0; j < n; j++)
                c[i][j] += a[i][k] * b[k][j];
}

BENCHMARK(matmul_int, SIZES(140, 1000), n, RANDOM(int, n, n), RANDOM(int, n, n), ZEROS(int, n, n));
