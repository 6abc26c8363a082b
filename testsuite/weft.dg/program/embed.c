/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-variant "-g -fcompare-debug" } */
/* { dg-variant "-fipa-pta passes=embed,nest" } */
#include <assert.h>

#include "inputs/grid.h"

__attribute__((noinline)) double column(GRID, int j)
{
    COLUMN(j);
    return j;
}

void whole(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-embed: moved the loop into a copy of 'column'" } */
        column(n, m, out, in, j); /* { dg-optimized "weft-interchange" "" {} .-1 } */
}

/* Values leave the loop, and it reaches the caller's array. */
void with_locals(GRID)
{
    double own[ROWS * COLUMNS] = {1}, sum = 0;
    int j = 0;
    for (; j < m; j++) { /* { dg-optimized "weft-embed" } */
        assert(j < COLUMNS);
        own[j] = j;
        sum += column(n, m, own, in, j);
    }
    out[0] = sum + j + own[m];
}

__attribute__((noinline, noclone)) void single(GRID, int j)
{
    COLUMN(j);
}

void refused(GRID)
{
    for (int j = 0; j < m; j++)
        single(n, m, out, in, j); /* { dg-missed "'single' is declared noclone" } */
}

__attribute__((noinline, section(".text.fast"))) void placed(GRID, int j)
{
    COLUMN(j);
}

void calls_placed(GRID)
{
    for (int j = 0; j < m; j++)
        placed(n, m, out, in, j); /* { dg-missed "'placed' has a section" } */
}

__attribute__((no_instrument_function)) void unwatched(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-missed "cannot leave 'unwatched': a copy would lack" } */
        column(n, m, out, in, j);
}

int main(void)
{
    try_grids(whole);
    try_grids(with_locals);
    try_grids(refused);
}

/* { dg-final { scan-tree-dump {column[.a-z0-9]*\.embed\.0 \(} optimized } } */
