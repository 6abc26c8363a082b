/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The mean and the variance of each column. */
#include "../describe.h"

#include <stddef.h>

void column_stats(size_t rows, size_t cols, const double *table, double *mean, double *variance)
{
    for (size_t c = 0; c < cols; c++) {
        double sum = 0, squares = 0;
        for (size_t r = 0; r < rows; r++)
            sum += table[r * cols + c];
        mean[c] = sum / (double)rows;
        for (size_t r = 0; r < rows; r++) {
            double deviation = table[r * cols + c] - mean[c];
            squares += deviation * deviation;
        }
        variance[c] = squares / (double)rows;
    }
}

BENCHMARK(column_stats, SIZES(250, 2900), n, n, RANDOM(double, n, n), ZEROS(double, n),
          ZEROS(double, n));
