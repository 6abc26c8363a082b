/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The original runs where most of a triangle would be the edges of wide tiles. */
/* { dg-do trial { target avx512 } } */
/* { dg-options "-O3 -mavx512vl -mavx512bw -mavx512dq -mprefer-vector-width=512" } */
#include "trial.h"

void pairs(int n, int m, double *force, const double *x)
{
    for (int i = 0; i < n; i++)
        for (int j = i + 1; j < n; j++)
            force[i] += x[i] * x[j];
}

void eliminate(int n, int m, float a[n][n])
{
    for (int k = 0; k < n; k++)
        for (int i = k + 1; i < n; i++) {
            a[i][k] *= 0.01F;
            for (int j = k + 1; j < n; j++)
                a[i][j] -= a[i][k] * a[k][j];
        }
}

int main(void)
{
    TRY_AT(pairs, "double n const n", ORIGINAL, 28, 1);
    TRY_AT(pairs, "double n const n", NEW_VERSION, 200, 1);
    TRY_AT(eliminate, "float nn", ORIGINAL, 76, 1);
    TRY_AT(eliminate, "float nn", NEW_VERSION, 130, 1);
}
