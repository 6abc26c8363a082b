/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Column by column, through a helper. */
#include "../describe.h"
#include "column.h"

HELPER void update_column(GRID, int j)
{
    UPDATE_COLUMN(j)
}

void column_helper(GRID)
{
    for (int j = 0; j < columns; j++)
        update_column(rows, columns, next, height, speed, j);
}

COLUMN_BENCHMARK(column_helper);
