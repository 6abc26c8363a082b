/* SPDX-License-Identifier: GPL-3.0-or-later */
/* No load sinks past the end of its object's life: another object may have the space by then. */
/* { dg-do run } */
/* { dg-options "-O2 -Wall" } */
/* { dg-weft "passes=sink replace force" } */
#include <stdio.h>

#define KEEP __attribute__((noipa))

KEEP static int fill(int *cell, int value)
{
    *cell = value;
    return value & 1;
}

KEEP int partially_dead(int value)
{
    int loaded, wanted;
    {
        int cell;
        wanted = fill(&cell, value);
        loaded = cell; /* { dg-missed "weft-sink: kept a partially dead load" } */
    }
    return wanted ? printf("%d\n", loaded) : 0;
}

int main(void)
{
    for (int i = 0; i < 5; i++)
        printf("%d\n", partially_dead(i));
    return 0;
}
