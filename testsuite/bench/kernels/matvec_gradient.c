/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The gradient of a least-squares fit, A' (A x - b). */
#include "../describe.h"

void matvec_gradient(int m, int n, const double *a, const double *x, const double *b,
                     double *residual, double *gradient)
{
    for (int i = 0; i < m; i++) {
        residual[i] = -b[i];
        for (int j = 0; j < n; j++)
            residual[i] += a[i * n + j] * x[j];
    }
    for (int j = 0; j < n; j++) {
        gradient[j] = 0;
        for (int i = 0; i < m; i++)
            gradient[j] += a[i * n + j] * residual[i];
    }
}

BENCHMARK(matvec_gradient, SIZES(170, 2100), 2 * n, n, RANDOM(double, 2 * n, n), RANDOM(double, n),
          RANDOM(double, 2 * n), ZEROS(double, 2 * n), ZEROS(double, n));
