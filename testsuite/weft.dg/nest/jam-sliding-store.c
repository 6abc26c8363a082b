/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vector stores that advance by less than their size overlap in part.  GCC's predictive commoning
   takes accesses of one type to be the same or disjoint. */
/* { dg-do trial } */
/* { dg-weft "passes=jam,reverse force" } */
/* { dg-variant "unroll-factor=1" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

void scatter(int n, int m, double *y, const double *x, const double *taps)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-jam: jammed loop i into" } */
        for (int k = m - 1; k >= 0; k--) {
            /* The shift keeps the lanes off k, and the divisions make them pay. */
            double base = x[i] + taps[k] + (4 << (k & 3));
            y[i + k] += 1 / base + 2 / (base + 1) + 3 / (base + 2) + 4 / (base + 3) + 5 / (base + 4) + 6 / (base + 5) + 7 / (base + 6) + 8 / (base + 7);
        }
}

void scatter_backward(int n, int m, float *y, const float *x, const float *taps)
{
    for (int i = 0; i < n; i++)
        for (int k = 0; k < m; k++)
            y[i + m - k] += x[i] * taps[k];
}

int main(void)
{
    TRY(scatter, "double 992 const n const m");
    TRY_EITHER(scatter_backward, "float 992 const n const m");
}
