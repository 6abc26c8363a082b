/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The least and the greatest value of each column. */
#include "../describe.h"

void column_range(int rows, int cols, float table[rows][cols], float *least, float *greatest)
{
    for (int c = 0; c < cols; c++) {
        float low = table[0][c], high = table[0][c];
        for (int r = 1; r < rows; r++) {
            if (table[r][c] < low)
                low = table[r][c];
            if (table[r][c] > high)
                high = table[r][c];
        }
        least[c] = low;
        greatest[c] = high;
    }
}

BENCHMARK(column_range, SIZES(300, 3900), n, n, RANDOM(float, n, n), ZEROS(float, n),
          ZEROS(float, n));
