/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The other unit of lto.c. */
#include "grid.h"

double table[ROWS][512];

void column(GRID, int j)
{
    COLUMN(j);
}

__attribute__((noinline)) double table_column(int j)
{
    double sum = 0;
    for (int i = 0; i < ROWS; i++)
        sum += table[i][j];
    return sum;
}
