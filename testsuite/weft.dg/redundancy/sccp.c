/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The worked examples of constant propagation, and what lies beyond them. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-fre -fno-tree-forwprop -fno-tree-vrp -fno-thread-jumps" } */
/* { dg-additional-options "-fno-ssa-phiopt" } */
/* { dg-weft "passes=sccp replace" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <stdio.h>

#define KEEP __attribute__((noipa))

KEEP static int show(long value)
{
    printf("%ld\n", value);
    return value < 9;
}

/* Cytron, "Automatic Program Optimization": i stays 6, and j does not stay 1. */
KEEP void conditional(void)
{
    int i = 6, j = 1, k = 1;
    do {
        if (i == 6) /* { dg-optimized "weft-sccp: the branch always goes the same way" } */
            k = 0;
        else
            i = i + 1;
        i = i + k; /* { dg-optimized "weft-sccp: i is always 6" } */
        j = j + 1; /* { dg-bogus "j is always" } */
        show(j);
    } while (i != j);
}

/* The same source: the meet over all paths gives 8. */
KEEP int all_paths(int c)
{
    int w = 5, x = 3;
    if (c)
        w = 1, x = 7;
    int u = w + x; /* { dg-optimized "weft-sccp: u is always 8" } */
    return u;
}

/* Cooper, McKinley and Torczon, "Compiler-Based Code-Improvement Techniques": 40, three times. */
KEEP int local(void)
{
    int x = 17, y = 23;
    int z = x + y; /* { dg-optimized "weft-sccp: z is always 40" } */
    return z;
}

KEEP int global(int c)
{
    int x, y = 23;
    if (c) {
        x = 17;
    } else {
        int w = 5;
        x = 12 + w;
    }
    int z = x + y; /* { dg-optimized "weft-sccp: z is always 40" } */
    return z;
}

KEEP int harder(int c)
{
    int x = 23, y = 17;
    if (c)
        x = 17, y = 23;
    int z = x + y; /* { dg-optimized "weft-sccp: z is always 40" } */
    int deep = x * x + y * y + z; /* { dg-optimized "weft-sccp: deep is always 858" } */
    if (x == y) /* { dg-optimized "weft-sccp: the branch always" } */
        return x;
    return deep;
}

/* The same source: the first assignment to y is unreachable. */
KEEP int unreachable(int z)
{
    int x = 17, y;
    if (x == 0) /* { dg-optimized "weft-sccp: the branch always" } */
        y = show(0);
    else
        y = z / x;
    return y;
}

KEEP int two_merges(int c, int d)
{
    int x = 23, y = 17;
    if (c)
        x = 17;
    if (d)
        y = 23;
    return x + y; /* { dg-bogus "weft-sccp" } */
}

/* The sum holds along the first two edges that are found, but not along the third. */
KEEP void late_edge(void)
{
    int x = 1, y = 2, goes_on = 1;
    for (int turn = 0; goes_on; turn++) {
        goes_on = show(x + y); /* { dg-bogus "weft-sccp" } */
        x = 2, y = 1;
        if (turn > 2)
            x = 8;
    }
}

/* A PHI that is its own user, along an edge that is found late. */
KEEP int own_user(int token)
{
    int done = 0, flag = 0;
    while (!done)
        if (token == 42)
            flag = 1;
        else
            done = 1;
    return flag;
}

KEEP int identities(int a, double real)
{
    int zero = 0, one = 1;
    double nothing = 0;
    int product = a * zero; /* { dg-optimized "weft-sccp: product is always 0" } */
    int same = a * one; /* { dg-optimized "weft-sccp: same has the value of a" } */
    double open = real * nothing; /* { dg-bogus "weft-sccp: open" } */
    return product + same + __builtin_isnan(open);
}

static const int primes[] = {2, 3, 5, 7};

KEEP int loads_and_calls(void)
{
    int index = 3;
    int prime = primes[index]; /* { dg-optimized "weft-sccp: prime is always 7" } */
    int ones = __builtin_popcount(prime); /* { dg-optimized "weft-sccp: ones is always 3" } */
    return ones;
}

KEEP void known_bits(unsigned n)
{
    for (unsigned odd = 1; odd < n; odd += 4) {
        unsigned low = odd & 3; /* { dg-optimized "weft-sccp: low is always 1" } */
        unsigned high = odd & 4; /* { dg-bogus "weft-sccp" } */
        show(low + high);
    }
}

KEEP long promised(const char *p)
{
    const char *aligned = __builtin_assume_aligned(p, 16);
    long rest = (long)(aligned + 19) & 15; /* { dg-optimized "weft-sccp: rest is always 3" } */
    return rest;
}

int main(void)
{
    static _Alignas(16) char buffer[32];
    conditional();
    late_edge();
    show(own_user(0));
    known_bits(14);
    show(local() + loads_and_calls() + unreachable(99) + promised(buffer));
    show(identities(4, __builtin_inf()));
    for (int i = 0; i < 4; i++)
        show(all_paths(i) + global(i) + harder(i) + two_merges(i & 1, i & 2));
    return 0;
}
