/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A symmetric rank-k update of the lower triangle, C += alpha A A'. */
#include "../describe.h"

void rank_k(int n, int rank, double alpha, const double *a, double *c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) {
            double dot = 0;
            for (int k = 0; k < rank; k++)
                dot += a[i * rank + k] * a[j * rank + k];
            c[i * n + j] += alpha * dot;
        }
}

BENCHMARK(rank_k, SIZES(130, 900), n, n - n / 3, 0.75, RANDOM(double, n, n), RANDOM(double, n, n));
