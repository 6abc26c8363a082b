/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inner loops that are skipped on the diagonal. */
/* { dg-do trial } */
/* { dg-variant "force" } */
/* { dg-variant "-mavx2" { target avx2 } } */
#include "trial.h"

void distances(int n, int m, float out[n][n], float point[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) { /* { dg-optimized "weft-split: split loop j" } */
            if (i == j)
                continue;
            float sum = 0;
            for (int k = 0; k < m; k++)
                sum += (point[i][k] - point[j][k]) * (point[i][k] - point[j][k]);
            out[i][j] = sum;
        }
}

void eliminate(int n, int m, double a[n][n])
{
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++) /* { dg-optimized "weft-split: split loop i" } */
            if (i != k)
                for (int j = k + 1; j < n; j++)
                    a[i][j] -= a[i][k] * a[k][j] / 16;
}

/* With one row, the length is never read. */
static void off_diagonal(int n, const int *length, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            if (i != j)
                for (int k = 0; k < *length; k++)
                    a[i][j] = a[i][j] / 2 + k;
}

void length_on_demand(int n, int m, double a[n][n])
{
    int *volatile length = n > 1 ? &m : 0;
    off_diagonal(n, length, (void *)a);
}

int main(void)
{
    TRY(distances, "float nn const nm");
    TRY(eliminate, "double nn");
    TRY_EITHER(length_on_demand, "double nn");
}
