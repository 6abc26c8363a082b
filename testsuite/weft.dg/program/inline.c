/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O3 -fno-inline-functions-called-once -fno-inline-functions -fno-inline-small-functions -fno-ipa-cp -fno-partial-inlining" } */
/* { dg-weft "disable=embed" } */
/* { dg-variant "-g -fcompare-debug" } */
#include "inputs/grid.h"

void column(GRID, int j)
{
    COLUMN(j);
}

void whole(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        column(n, m, out, in, j); /* { dg-optimized "weft-inline: inlined 'column'" } */
}

double element(int m, const double *in, int i, int j)
{
    double x = in[i * m + j];
    return ((x * 0.5 + 1) * x + 2) * x + (x + 3) * (x - 4) * (x + 5) * (x - 6);
}

void elementwise(GRID)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i++)
            out[i * m + j] = element(m, in, i, j); /* { dg-optimized "inlined 'element'" } */
}

void two_columns(GRID, int j)
{
    column(n, m, out, in, 2 * j);
    column(n, m, out, in, 2 * j + 1);
}

void through_wrapper(GRID)
{
    for (int j = 0; j < m / 2; j++)
        two_columns(n, m, out, in, j); /* { dg-optimized "inlined 'two_columns'" } */
}

void repeated(GRID)
{
    for (int round = 0; round < m; round++)
        column(n, m, out, in, m - 1); /* { dg-bogus "weft-inline" } */
}

#define REFUSED(name, attribute)     \
    attribute void name(GRID, int j) \
    {                                \
        COLUMN(j);                   \
    }

REFUSED(weak, __attribute__((weak)))
REFUSED(opaque, __attribute__((noipa)))
REFUSED(kept, __attribute__((noinline)))
REFUSED(wrapping, __attribute__((optimize("wrapv"))))

void variadic(GRID, int j, ...)
{
    COLUMN(j);
}

void refused(GRID)
{
    for (int j = 0; j < m; j++)
        weak(n, m, out, in, j); /* { dg-missed "weft-inline: .*'weak' may be replaced" } */
    for (int j = 0; j < m; j++)
        opaque(n, m, out, in, j); /* { dg-missed "'opaque' is declared noipa" } */
    for (int j = 0; j < m; j++)
        kept(n, m, out, in, j); /* { dg-missed "'kept' is declared noinline" } */
    for (int j = 0; j < m; j++)
        wrapping(n, m, out, in, j); /* { dg-missed "'wrapping' is compiled with other options" } */
    for (int j = 0; j < m; j++)
        variadic(n, m, out, in, j, 1.0); /* { dg-missed "'variadic' is variadic" } */
}

int main(void)
{
    try_grids(whole);
    try_grids(elementwise);
    try_grids(through_wrapper);
    try_grids(repeated);
    try_grids(refused);
}

/* { dg-final { scan-tree-dump-not {element \(m} ifcombine } } */
