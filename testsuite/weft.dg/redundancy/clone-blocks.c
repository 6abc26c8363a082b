/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -fno-thread-jumps -fno-tree-pre -fno-tree-tail-merge -fno-ssa-phiopt" } */
/* { dg-weft "passes=clone-blocks" } */
/* { dg-variant "-g force" } */
#include <stdio.h>

#define KEEP __attribute__((noipa))

static unsigned trace;

KEEP int note(int k)
{
    trace = trace * 31 + k;
    return (int)(trace % 3);
}

__attribute__((pure, noipa)) int peek(int k)
{
    return (int)trace + k;
}

KEEP void flag(int c)
{
    int x = c ? 0 : note(1);
    note(1001);
    if (x) /* { dg-optimized "paths that decide its branch" } */
        note(2);
}
/* { dg-final { scan-tree-dump-times {note \(1001\)} 2 "optimized" } } */

KEEP void choice(int c)
{
    int x = c ? 2 : note(3);
    note(4);
    switch (x) { /* { dg-optimized "paths that decide its branch" } */
    case 0:
        note(5);
        break;
    case 1:
        trace++;
        break;
    case 2:
        trace ^= 9;
        break;
    default:
        trace = 0;
    }
}

KEEP void stored(int c, int *p, long *other)
{
    if (c)
        *p = 0;
    else
        note(6);
    *other = c;
    if (*p) /* { dg-optimized "paths that decide its branch" } */
        note(7);
}

/* Cooper, McKinley and Torczon's case: x has another known value on each path. */
KEEP int constants(int c)
{
    int x = 3;
    if (c) {
        note(8);
        x = 5;
    }
    return 100000 / x; /* { dg-optimized "some of its values are known" } */
}
/* { dg-final { scan-tree-dump {33333} "optimized" } } */
/* { dg-final { scan-tree-dump {20000} "optimized" } } */

KEEP int redundant(int c)
{
    int first = 0;
    if (c > 1)
        first = peek(77);
    return first + peek(77); /* { dg-optimized "some of its values are known" } */
}

/* The state is known on each way round, but the switch heads the loop. */
KEEP void machine(void)
{
    for (int state = 0;;)
        switch (state) { /* { dg-bogus "copied" } */
        case 0:
            state = note(9) ? 1 : 2;
            break;
        case 1:
            note(10);
            state = 2;
            break;
        default:
            if (note(11))
                return;
            state = 0;
        }
}

int main(void)
{
    for (int c = 0; c < 9; c++) {
        int cell = c;
        long other;
        flag(c & 1);
        choice(c & 1);
        stored(c & 2, &cell, &other);
        note(constants(c));
        note(redundant(c) & 0xffff);
        machine();
    }
    printf("%u\n", trace);
}
