/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Column by column, through a helper that checks its argument and can log. */
#include "../describe.h"
#include "column.h"

#include <stdio.h>

HELPER int verbosity;

HELPER void update_column(GRID, int j)
{
    if (j >= columns) {
        fprintf(stderr, "no column %d\n", j);
        return;
    }
    if (verbosity > 1)
        printf("column %d\n", j);
    UPDATE_COLUMN(j)
}

void column_checked(GRID)
{
    for (int j = 0; j < columns; j++)
        update_column(rows, columns, next, height, speed, j);
}

COLUMN_BENCHMARK(column_checked);
