/* SPDX-License-Identifier: GPL-3.0-or-later */
/* isless and its kin raise no exception on a NaN, and neither does a comparison that is skipped. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=1" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include <math.h>

#include "trial.h"

#define KERNEL(name, term)                             \
    void name(int n, int m, double *y, double a[n][m]) \
    {                                                  \
        if (n > 0 && m > 0)                            \
            a[n / 2][m / 2] = NAN;                     \
        for (int j = 0; j < m; j++)                    \
            for (int i = 0; i < n; i++)                \
                y[j] += (term);                        \
    }

KERNEL(quiet, isless(a[i][j], 0) ? 2 : 3)
KERNEL(skipped, isnan(a[i][j]) ? 1 : (a[i][j] < 0) * 2)

int main(void)
{
    TRY_EITHER(quiet, "double m nm");
    TRY_EITHER(skipped, "double m nm");
}
