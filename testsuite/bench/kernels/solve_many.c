/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Solve U X = B in place by back substitution, one right-hand side after another. */
#include "../describe.h"

void solve_many(int n, int sides, double (*upper)[n], double (*b)[sides])
{
    for (int s = 0; s < sides; s++)
        for (int i = n - 1; i >= 0; i--) {
            for (int k = i + 1; k < n; k++)
                b[i][s] -= upper[i][k] * b[k][s];
            b[i][s] /= upper[i][i];
        }
}

BENCHMARK(solve_many, SIZES(120, 700), n, n, DOMINANT(double, n), RANDOM(double, n, n));
