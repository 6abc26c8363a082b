/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A library whose helper the program replaces, or with PROGRAM that program. */
#include "grid.h"

void whole(GRID);

#ifdef PROGRAM
void column(GRID, int j)
{
    (void)n, (void)m, (void)in;
    out[j] = -1;
}

int main(void)
{
    double grid[4] = {0};
    whole(2, 2, grid, grid);
    return grid[1] != -1;
}
#else
void column(GRID, int j)
{
    COLUMN(j);
}

void whole(GRID)
{
    for (int j = 0; j < m; j++)
        column(n, m, out, in, j);
}
#endif
