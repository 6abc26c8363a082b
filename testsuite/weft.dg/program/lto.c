/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Across units, in one partition and in many. */
/* { dg-do run } */
/* { dg-options "-O2 -g -flto=2 -fno-ipa-cp -fno-inline-functions-called-once -fno-inline-functions -fno-inline-small-functions" } */
/* { dg-additional-sources "inputs/helpers.c" } */
/* { dg-variant "--param=lto-min-partition=150" } */
#include "inputs/grid.h"

extern double table[ROWS][512];
void column(GRID, int j);
double table_column(int j);

void whole(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        column(n, m, out, in, j); /* { dg-optimized "weft-inline: inlined 'column'" } */
}

__attribute__((noipa)) void fill_table(int j)
{
    for (int i = 0; i < ROWS; i++)
        table[i][j] = i + j; /* { dg-optimized "lengthened the rows of 'table'" "" {} 0 } */
}

int main(void)
{
    try_grids(whole);
    fill_table(7);
    printf("%a\n", table_column(7));
}
