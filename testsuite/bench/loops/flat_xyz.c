/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recovering x, y and z from a flat index, to apply a separable window. */
#include "../describe.h"

void flat_xyz(long nx, long ny, long nz, const float *wx, const float *wy, const float *wz,
              float *grid)
{
    for (long i = 0; i < nx * ny * nz; i++) {
        long x = i % nx, y = i / nx % ny, z = i / (nx * ny);
        grid[i] *= wx[x] * wy[y] * wz[z];
    }
}

BENCHMARK(flat_xyz, SIZES(36, 220), n, n, n, RANDOM(float, n), RANDOM(float, n), RANDOM(float, n),
          RANDOM(float, n, n, n));
