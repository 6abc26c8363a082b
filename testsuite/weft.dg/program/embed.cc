/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An exception may pass through a loop that has moved, but its handler may not be left behind. */
/* { dg-do run } */
/* { dg-weft "passes=embed force" } */
#include "inputs/grid.h"

__attribute__((noinline)) void column(GRID, int j)
{
    if (j == 50)
        throw j;
    COLUMN(j);
}

__attribute__((noipa)) void passing(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-embed" } */
        column(n, m, out, in, j);
}

void catching(GRID)
{
    int j = 0;
    try {
        for (; j < m; j++) /* { dg-bogus "optimized: weft-embed" } */
            column(n, m, out, in, j);
    } catch (int) {
        out[0] = j;
    }
    try {
        passing(n, m, out, in);
    } catch (int thrown) {
        out[1] = thrown;
    }
}

int main()
{
    try_grids(catching);
}
