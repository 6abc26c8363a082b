/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The nest of the other column kernels, written in one function. */
#include "../describe.h"
#include "column.h"

void column_whole(GRID)
{
    for (int j = 0; j < columns; j++)
        UPDATE_COLUMN(j)
}

COLUMN_BENCHMARK(column_whole);
