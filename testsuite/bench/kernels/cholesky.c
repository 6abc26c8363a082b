/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A = L L', column by column. */
#include "../describe.h"

#include <math.h>

void cholesky(int n, const double *a, double *l)
{
    for (int j = 0; j < n; j++) {
        double pivot = a[j * n + j];
        for (int k = 0; k < j; k++)
            pivot -= l[j * n + k] * l[j * n + k];
        l[j * n + j] = sqrt(pivot);
        for (int i = j + 1; i < n; i++) {
            double sum = a[i * n + j];
            for (int k = 0; k < j; k++)
                sum -= l[i * n + k] * l[j * n + k];
            l[i * n + j] = sum / l[j * n + j];
        }
    }
}

BENCHMARK(cholesky, SIZES(160, 1200), n, DOMINANT(double, n), ZEROS(double, n, n));
