/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The body of a parallel loop is a nest like any other; simd loops keep their meaning. */
/* { dg-do trial } */
/* { dg-options "-O3 -fopenmp" } */
/* { dg-weft "force" } */
#include "trial.h"

void rows_in_parallel(int n, int m, double *c, const double *a, const double *b)
{
#pragma omp parallel for num_threads(3)
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) { /* { dg-optimized "weft-jam" } */
            double s = 0;
            for (int k = 0; k < n; k++)
                s += a[i * n + k] * b[k * m + j];
            c[i * m + j] = s;
        }
}

/* The threads' elements alternate, so a store to any but one's own would lose an update. */
void interleaved(int n, int m, unsigned a[n][m])
{
#pragma omp parallel for num_threads(2) schedule(static, 1)
    for (int j = 0; j < m; j++)
        for (int round = 0; round < 50; round++)
            for (int i = 0; i < n; i++)
                a[i][j] = a[i][j] * 3 + round;
}

void collapsed_sum(int n, int m, unsigned a[n][m], unsigned *result)
{
    unsigned sum = 0;
#pragma omp parallel for num_threads(2) collapse(2) reduction(+ \
                                                              : sum)
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            sum += a[i][j];
    *result = sum;
}

/* The promise is about j alone: i carries a dependence, wherever it ends up. */
void simd_inside(int n, int m, float a[m][n])
{
    for (int i = 1; i < n; i++)
#pragma omp simd
        for (int j = 0; j < m; j++)
            a[j][i] += a[j][i - 1];
}

void simd_reduction(int n, int m, unsigned *y, unsigned a[n][m])
{
    for (int j = 0; j < m; j++) {
        unsigned sum = 0;
#pragma omp simd reduction(+ \
                           : sum)
        for (int i = 0; i < n; i++)
            sum += a[i][j];
        y[j] = sum;
    }
}

int main(void)
{
    TRY_AT(rows_in_parallel, "double nm const nn const nm", NEW_VERSION, 67, 37);
    TRY_AT(rows_in_parallel, "double nm const nn const nm", EITHER_VERSION, 2, 5);
    TRY_AT(interleaved, "u32 nm", EITHER_VERSION, 67, 37);
    TRY_AT(collapsed_sum, "u32 const nm 1", EITHER_VERSION, 67, 37);
    TRY_EITHER(simd_inside, "float mn");
    TRY_EITHER(simd_reduction, "u32 m const nm");
}
