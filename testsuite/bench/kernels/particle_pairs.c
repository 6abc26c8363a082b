/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Short-range forces along one axis, each pair once, with a cut-off. */
#include "../describe.h"

void particle_pairs(int n, const double *x, const double *y, double *force)
{
    for (int i = 0; i < n; i++)
        for (int j = i + 1; j < n; j++) {
            double dx = x[i] - x[j], dy = y[i] - y[j], square = dx * dx + dy * dy + 0.1;
            if (square < 0.4) {
                double inverse = 1 / square, cube = inverse * inverse * inverse;
                double push = dx * inverse * cube * (cube - 0.5);
                force[i] += push;
                force[j] -= push;
            }
        }
}

BENCHMARK(particle_pairs, SIZES(500, 6000), n, RANDOM(double, n), RANDOM(double, n),
          ZEROS(double, n));
