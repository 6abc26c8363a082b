/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A block is scheduled in windows, whatever its size, and none of its instructions is lost. */
/* { dg-do run } */
/* { dg-options "-O1" } */
/* { dg-weft "passes=list schedule-window=40" } */
#include <stdio.h>

#define ONE(i) y[(i) % 61] += x[(i) % 53] * x[(i) % 47];
#define FIVE(i) ONE(i) ONE((i) + 1) ONE((i) + 2) ONE((i) + 3) ONE((i) + 4)
#define MANY(i) FIVE(i) FIVE((i) + 5) FIVE((i) + 10) FIVE((i) + 15) FIVE((i) + 20)

__attribute__((noipa)) static void large(unsigned *y, const unsigned *x)
{
    MANY(0)
    MANY(25)
    MANY(50)
    MANY(75)
    MANY(100) MANY(125) MANY(150) MANY(175);
}

/* { dg-optimized {scheduled (\d{4}|[89]\d\d) instructions} "" { target *-*-* } 0 } */

int main(void)
{
    unsigned cells[80];
    for (unsigned i = 0; i < 80; i++)
        cells[i] = i * i + 1;
    large(cells + 9, cells);
    for (int i = 0; i < 80; i++)
        printf("%u\n", cells[i]);
}
