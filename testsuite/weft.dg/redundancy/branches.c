/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC's own threading and value numbering are off, so that the chains are left for Weft. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-thread-jumps -fno-tree-vrp -fno-tree-fre -fno-tree-dominator-opts -fno-tree-pre -fno-ssa-phiopt -fno-early-inlining" } */
/* { dg-weft "passes=branches path-rounds=1" } */
/* { dg-variant "-g path-rounds=3" } */
#include <math.h>
#include <stdio.h>

#define KEEP __attribute__((noipa))

/* No call of this is left. */
__attribute__((noipa)) void impossible(void)
{
    puts("impossible");
}

static unsigned trace;

KEEP void note(int k)
{
    trace = trace * 31 + k;
}

__attribute__((const, noipa)) int twice(int k)
{
    return 2 * k;
}

KEEP void implied(int x, int y)
{
    if (x > 5 && x < y) {
        note(1);
        if (x + 1 == 3) /* { dg-optimized "same on every path" } */
            impossible();
        note(2);
        if (y <= x) /* { dg-optimized "same on every path" } */
            impossible();
    }
}

KEEP void reads(const int *p, long *other)
{
    if (*p > 0 && twice(*p) != 4) {
        *other = 1;
        if (twice(*p) == 4) /* { dg-optimized "same on every path" } */
            impossible();
    }
}

KEEP void cases(int x)
{
    switch (x) {
    case 1:
    case 7:
        note(3);
        if (x == 4) /* { dg-optimized "same on every path" } */
            impossible();
        break;
    case 2:
        note(4);
        break;
    default:
        note(5);
        if (x == 7) /* { dg-optimized "same on every path" } */
            impossible();
    }
}

/* One sweep takes the first test's false arm past all the others. */
KEEP void chain(int x)
{
    if (x > 0)
        note(6);
    if (x > 1) /* { dg-optimized "bypassed a branch" } */
        note(7);
    if (x > 2) /* { dg-optimized "bypassed a branch" } */
        note(8);
    if (x > 3) /* { dg-optimized "bypassed a branch" } */
        note(9);
}

static int pick(int x)
{
    if (x == 2) {
        note(13);
        return 7;
    }
    note(14);
    return x;
}

/* Once pick is inlined, its returns jump to a jump. */
KEEP int nested(int x)
{
    return x & 1 ? 0 : pick(x); /* { dg-optimized "a jump to a jump" "" { target *-*-* } 0 } */
}

KEEP int equal_arms(int x, int y)
{
    int chosen = y;
    if (x != y) /* { dg-optimized "arms do the same" } */
        chosen = x;
    return chosen;
}

KEEP void overwritten(int *p, int *q)
{
    if (*p > 0) {
        *q = 0;
        if (*p > 0) /* { dg-bogus "weft" } */
            note(10);
    }
}

/* Neither holds for a NaN. */
KEEP void unordered(double a, double b)
{
    if (!(a < b)) {
        note(11);
        if (a >= b) /* { dg-bogus "weft" } */
            note(12);
    }
}

/* Zero equals minus zero. */
KEEP double signed_zero(double a)
{
    double chosen = 0;
    if (a != 0) /* { dg-bogus "weft" } */
        chosen = a;
    return chosen;
}

int main(void)
{
    for (int x = -1; x < 9; x++) {
        int cell = x;
        long other;
        implied(x, 8);
        reads(&cell, &other);
        cases(x);
        chain(x);
        note(nested(x));
        note(equal_arms(x, 3));
        overwritten(&cell, &cell);
        unordered(x & 1 ? NAN : x, 4);
    }
    printf("%u %g\n", trace, signed_zero(-0.0));
}

/* { dg-final { scan-tree-dump-not {  impossible \(\);} "optimized" } } */
