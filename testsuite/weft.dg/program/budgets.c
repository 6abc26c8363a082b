/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-options "-O3 -fno-inline-functions-called-once -fno-inline-functions -fno-inline-small-functions" } */
/* { dg-weft "max-unit-growth=3 force" } */
/* { dg-variant "max-unit-growth=1000 max-callee-size=3" } */
/* { dg-variant "max-unit-growth=1000 max-caller-size=3 passes=inline,extract" } */
#include "inputs/grid.h"

void column(GRID, int j)
{
    COLUMN(j);
}

void whole(GRID)
{
    for (int j = 0; j < m; j++)
        column(n, m, out, in, j);
}

/* { dg-missed "weft-inline: .*raise max-(unit-growth|callee-size|caller-size)" "" {} 0 } */
/* { dg-bogus "optimized: weft-(inline|embed|extract)" "" {} 0 } */
/* { dg-final { scan-tree-dump {column \(n_} optimized } } */
