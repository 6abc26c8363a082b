/* SPDX-License-Identifier: GPL-3.0-or-later */
/* y += A' x. */
#include "../describe.h"

void matvec_t(int n, double a[n][n], const double x[n], double y[n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            y[i] += a[j][i] * x[j];
}

BENCHMARK(matvec_t, SIZES(250, 3000), n, RANDOM(double, n, n), RANDOM(double, n),
          RANDOM(double, n));
