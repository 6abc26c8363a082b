/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Solve L x = b by forward substitution. */
#include "../describe.h"

#include <stddef.h>

void solve_one(size_t n, const double *lower, const double *b, double *x)
{
    for (size_t i = 0; i < n; i++) {
        double rest = b[i];
        for (size_t j = 0; j < i; j++)
            rest -= lower[i * n + j] * x[j];
        x[i] = rest / lower[i * n + i];
    }
}

BENCHMARK(solve_one, SIZES(280, 3500), n, DOMINANT(double, n), RANDOM(double, n), ZEROS(double, n));
