/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One time step of damped springs, written as a chain of whole-array updates. */
#include "../describe.h"

#include <stddef.h>

void elementwise(size_t n, double dt, const double *stiffness, double *x, double *v, double *force,
                 double *energy)
{
    for (size_t i = 0; i < n; i++)
        force[i] = -stiffness[i] * x[i];
    for (size_t i = 0; i < n; i++)
        force[i] -= 0.1 * v[i];
    for (size_t i = 0; i < n; i++)
        v[i] += dt * force[i];
    for (size_t i = 0; i < n; i++)
        x[i] += dt * v[i];
    for (size_t i = 0; i < n; i++)
        energy[i] = 0.5 * (v[i] * v[i] + stiffness[i] * x[i] * x[i]);
}

BENCHMARK(elementwise, SIZES(10000, 3000000), n, 0.01, RANDOM(double, n), RANDOM(double, n),
          RANDOM(double, n), ZEROS(double, n), ZEROS(double, n));
