/* SPDX-License-Identifier: GPL-3.0-or-later */
/* B = A'. */
#include "../describe.h"

void transpose(int rows, int cols, const double *a, double *b)
{
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < cols; j++)
            b[j * rows + i] = a[i * cols + j];
}

BENCHMARK(transpose, SIZES(180, 3000), n, n, RANDOM(double, n, n), ZEROS(double, n, n));
