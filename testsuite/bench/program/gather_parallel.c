/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A random gather from four parallel static arrays. */
#include "../describe.h"

enum { BODIES = 1 << 22 };

static double x[BODIES], y[BODIES], z[BODIES], mass[BODIES];

__attribute__((constructor)) static void place_bodies(void)
{
    for (int i = 0; i < BODIES; i++) {
        x[i] = i % 101;
        y[i] = i % 103;
        z[i] = i % 107;
        mass[i] = 1 + i % 3;
    }
}

void gather_parallel(int samples, double *moments)
{
    unsigned state = 1;

    for (int i = 0; i < samples; i++) {
        state = state * 1664525 + 1013904223;
        unsigned k = (state >> 8) % BODIES;
        moments[i] = mass[k] * (x[k] * x[k] + y[k] * y[k] + z[k] * z[k]);
    }
}

BENCHMARK(gather_parallel, SIZES(0, 2000000), n, ZEROS(double, n));
