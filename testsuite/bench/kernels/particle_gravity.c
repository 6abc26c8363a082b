/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pull of all bodies on each other, with softening. */
#include <math.h>

#include "../describe.h"

void particle_gravity(int n, const double *position, const double *mass, double *pull)
{
    for (int i = 0; i < n; i++) {
        double ax = 0, ay = 0, az = 0;
        for (int j = 0; j < n; j++) {
            double dx = position[3 * j] - position[3 * i];
            double dy = position[3 * j + 1] - position[3 * i + 1];
            double dz = position[3 * j + 2] - position[3 * i + 2];
            double square = dx * dx + dy * dy + dz * dz + 0.01;
            double strength = mass[j] / (square * sqrt(square));
            ax += strength * dx;
            ay += strength * dy;
            az += strength * dz;
        }
        pull[3 * i] = ax;
        pull[3 * i + 1] = ay;
        pull[3 * i + 2] = az;
    }
}

BENCHMARK(particle_gravity, SIZES(400, 5000), n, RANDOM(double, n, 3), RANDOM(double, n),
          ZEROS(double, n, 3));
