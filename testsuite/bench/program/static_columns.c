/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A walk down the columns of a static array with rows of 4 KiB.  The sum fixes its order. */
#include "../describe.h"

enum { SIDE = 512 };

static double field[SIDE][SIDE];

__attribute__((constructor)) static void fill_field(void)
{
    for (int i = 0; i < SIDE; i++)
        for (int j = 0; j < SIDE; j++)
            field[i][j] = (i * 3 + j) % 17;
}

void static_columns(int columns, double *running_totals)
{
    double sum = 0;
    for (int j = 0; j < columns; j++) {
        for (int i = 0; i < SIDE; i++)
            sum += field[i][j];
        running_totals[j] = sum;
    }
}

BENCHMARK(static_columns, SIZES(0, 512), n, ZEROS(double, n));
