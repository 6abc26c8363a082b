/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The covariance matrix of a table with one sample in each row. */
#include "../describe.h"

void covariance(int samples, int vars, const double *x, double *mean, double *cov)
{
    for (int v = 0; v < vars; v++) {
        double total = 0;
        for (int s = 0; s < samples; s++)
            total += x[s * vars + v];
        mean[v] = total / samples;
    }
    for (int u = 0; u < vars; u++)
        for (int v = 0; v <= u; v++) {
            double sum = 0;
            for (int s = 0; s < samples; s++)
                sum += (x[s * vars + u] - mean[u]) * (x[s * vars + v] - mean[v]);
            cov[u * vars + v] = cov[v * vars + u] = sum / (samples - 1);
        }
}

BENCHMARK(covariance, SIZES(100, 550), 2 * n, n, RANDOM(double, 2 * n, n), ZEROS(double, n),
          ZEROS(double, n, n));
