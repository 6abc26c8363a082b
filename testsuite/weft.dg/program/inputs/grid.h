/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A grid for the tests of nests that are split over functions. */
#ifndef PROGRAM_GRID_H
#define PROGRAM_GRID_H

#include <stdio.h>

#define GRID int n, int m, double *out, const double *in
#define COLUMN(j)               \
    for (int i = 1; i < n; i++) \
    out[i * m + (j)] += 0.5 * in[i * m + (j)] - in[(i - 1) * m + (j)]

enum { ROWS = 70,
       COLUMNS = 90 };

/* Prints what KERNEL makes of grids that are empty, narrow and large, and apart or the same. */
__attribute__((noipa, unused)) static void try_grids(void (*kernel)(GRID))
{
    static const int sizes[][2] = {{0, 0}, {1, 5}, {5, 1}, {ROWS, COLUMNS}};
    static double a[ROWS * COLUMNS], b[ROWS * COLUMNS];
    for (int trial = 0; trial < 8; trial++) {
        for (int k = 0; k < ROWS * COLUMNS; k++)
            a[k] = k % 13, b[k] = k % 7;
        kernel(sizes[trial / 2][0], sizes[trial / 2][1], a, trial % 2 ? a : b);
        double sum = 0;
        for (int k = 0; k < ROWS * COLUMNS; k++)
            sum += a[k] * (k % 5 + 1);
        printf("%a\n", sum);
    }
}

#endif
