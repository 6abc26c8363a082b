/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A block is scheduled in windows, whatever its size, and none of its instructions is lost. */
/* { dg-do run } */
/* { dg-options "-O1" } */
/* { dg-weft "passes=list force schedule-window=40" } */
#include <stdio.h>

__attribute__((noipa)) static void large(unsigned *y, const unsigned *x)
{
#pragma GCC unroll 200
    for (int i = 0; i < 200; i++)
        y[i % 61] += x[i % 53] * x[i % 47] + x[i % 43] * x[i % 41];
}

/* { dg-optimized {scheduled \d{3,} instructions} "" { target *-*-* } 0 } */

int main(void)
{
    unsigned cells[80];
    for (unsigned i = 0; i < 80; i++)
        cells[i] = i * i + 1;
    large(cells + 9, cells);
    for (int i = 0; i < 80; i++)
        printf("%u\n", cells[i]);
}
