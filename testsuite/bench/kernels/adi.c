/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Implicit diffusion in alternating directions: a tridiagonal solve along each row, then along
   each column.  R is the diffusion number and UPPER the eliminated superdiagonal. */
#include "../describe.h"

void adi(int n, int steps, double r, double u[n][n], double upper[n])
{
    upper[0] = 0;
    for (int i = 1; i < n; i++)
        upper[i] = r / (1 + 2 * r - r * upper[i - 1]);

    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++) {
            for (int j = 1; j < n - 1; j++)
                u[i][j] = (u[i][j] / r + u[i][j - 1]) * upper[j];
            for (int j = n - 2; j > 0; j--)
                u[i][j] += upper[j] * u[i][j + 1];
        }
        for (int j = 1; j < n - 1; j++) {
            for (int i = 1; i < n - 1; i++)
                u[i][j] = (u[i][j] / r + u[i - 1][j]) * upper[i];
            for (int i = n - 2; i > 0; i--)
                u[i][j] += upper[i] * u[i + 1][j];
        }
    }
}

BENCHMARK(adi, SIZES(200, 2300), n, 2, 0.8, RANDOM(double, n, n), ZEROS(double, n));
