/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O3 -fno-inline-functions-called-once -fno-inline-functions -fno-inline-small-functions" } */
/* { dg-variant "-g -fcompare-debug -fno-partial-inlining" } */
#include "inputs/grid.h"

int verbose, limit;

double checked(GRID, int j)
{
    if (j >= limit) {
        printf("no column %d\n", j);
        return -1;
    }
    if (verbose)
        printf("column %d\n", j);
    COLUMN(j);
    return j;
}

void whole(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        checked(n, m, out, in, j); /* { dg-optimized "weft-extract: .*side paths stay behind" } */
}

/* The copy goes on from the sum so far. */
void summed(GRID)
{
    double sum = 0;
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        sum += checked(n, m, out, in, j); /* { dg-optimized "weft-extract" } */
    out[0] = sum;
}

/* Beginning the iteration again would add twice. */
void written_first(GRID)
{
    for (int j = 0; j < m; j++) { /* { dg-bogus "weft-extract" } */
        out[j] += 1;
        checked(n, m, out, in, j); /* { dg-bogus "weft-extract" } */
    }
}

void reported_last(GRID, int j)
{
    COLUMN(j);
    if (verbose)
        printf("%a\n", out[j]);
}

void refused(GRID)
{
    for (int j = 0; j < m; j++)
        reported_last(n, m, out, in, j); /* { dg-bogus "weft-extract" } */
}

int main(void)
{
    for (int mode = 0; mode < 3; mode++) {
        verbose = mode == 1;
        limit = mode == 2 ? COLUMNS - 3 : COLUMNS;
        try_grids(whole);
        try_grids(summed);
        try_grids(written_first);
        try_grids(refused);
    }
}
