/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Transverse magnetic waves in a metal box, on Yee's staggered grid. */
#include "../describe.h"

void fdtd(int nx, int ny, int steps, double courant, double ez[nx][ny], double hx[nx][ny],
          double hy[nx][ny])
{
    for (int t = 0; t < steps; t++) {
        for (int i = 0; i < nx; i++)
            for (int j = 0; j < ny - 1; j++)
                hx[i][j] -= courant * (ez[i][j + 1] - ez[i][j]);
        for (int i = 0; i < nx - 1; i++)
            for (int j = 0; j < ny; j++)
                hy[i][j] += courant * (ez[i + 1][j] - ez[i][j]);
        for (int i = 1; i < nx - 1; i++)
            for (int j = 1; j < ny - 1; j++)
                ez[i][j] += courant * ((hy[i][j] - hy[i - 1][j]) - (hx[i][j] - hx[i][j - 1]));
    }
}

BENCHMARK(fdtd, SIZES(130, 1800), n, n, AT_MOST(20, n), 0.6, RANDOM(double, n, n),
          ZEROS(double, n, n), ZEROS(double, n, n));
