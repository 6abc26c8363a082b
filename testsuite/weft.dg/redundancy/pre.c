/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Partial redundancies that go, with each evaluator. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=pre force" } */
/* { dg-variant "solver=sparse" } */
/* { dg-variant "solver=elimination -fcompare-debug" } */
#include <stdio.h>
#include <string.h>

#define TEST __attribute__((noipa))

int seen, other;

/* Cytron's available expression: v * w is in x or in y, whichever way control came. */
TEST int available(int c, int v, int w)
{
    if (c)
        seen = v * w;
    else
        other = v * w;
    return v * w; /* { dg-optimized "weft-pre: removed a fully redundant computation" } */
}

TEST int diamond(int c, int a, int b)
{
    if (c)
        seen = a / b;
    return a / b; /* { dg-optimized "removed a partially redundant computation" } */
}

/* Figure 4 of Cooper, McKinley and Torczon: x + y leaves the loop; y + z, behind a test, stays. */
TEST void figure_4(unsigned *a, int n, unsigned x, unsigned y, unsigned z)
{
    do {
        a[n] ^= x + y; /* { dg-optimized "partially redundant" } */
        if (n & 1)
            a[0] ^= y + z; /* { dg-bogus "optimized" } */
    } while (--n > 0);
}

/* Three rounds: the index, the address, the element. */
TEST int chain(int c, const short *table, long i, long j)
{
    if (c)
        seen = table[i ^ j];
    return table[i ^ j] + 1; /* { dg-optimized "partially redundant load" } */
    /* { dg-optimized "partially redundant computation" "" { target *-*-* } .-1 } */
}

TEST int through_phi(int c, int a, int b, int k)
{
    int x = b;
    if (c) {
        seen = a * k;
        x = a;
    }
    return x * k; /* { dg-optimized "partially redundant computation" } */
}

TEST int constant_on_one_path(int c, int a)
{
    int x = 91;
    if (c)
        x = seen = a;
    return x / 7; /* { dg-optimized "partially redundant computation" } */
}

TEST int stored_on_one_path(int c, int *p)
{
    if (c)
        *p = c;
    return *p; /* { dg-optimized "partially redundant load" } */
}

TEST int reloaded_after_a_call(int c, int *p)
{
    int first = *p;
    if (c)
        printf("%d\n", first);
    return first + *p; /* { dg-optimized "partially redundant load" } */
}

TEST size_t pure_call(int c, const char *text)
{
    size_t skipped = 0;
    if (c)
        skipped = strlen(text) / 2;
    return strlen(text) - skipped; /* { dg-optimized "partially redundant call of strlen" } */
}

TEST int irreducible(int n, int a, int b)
{
    int sum = 0;
    if (n & 1)
        goto odd;
even:
    sum += a / b; /* { dg-optimized "partially redundant" } */
    if (--n <= 0)
        return sum;
odd:
    sum ^= a / b; /* { dg-optimized "partially redundant" } */
    if (--n > 0)
        goto even;
    return sum;
}

int main(void)
{
    static const short table[] = {3, 1, 4, 1, 5, 9, 2, 6};
    for (int c = 0; c < 4; c++) {
        unsigned a[6] = {0};
        int cell = 8;
        figure_4(a, c + 1, 5, 6, 7);
        printf("%u %u %d %d %d\n", a[0], a[1], available(c, 6, 7), diamond(c, 50, 3),
               chain(c, table, c, 5));
        printf("%d %d %d\n", through_phi(c, 2, 3, 5), constant_on_one_path(c, 50),
               stored_on_one_path(c, &cell));
        printf("%d %zu %d\n", reloaded_after_a_call(c, &cell), pure_call(c, "weft"),
               irreducible(c + 3, 40, 3));
        printf("%d %d\n", seen, other);
    }
}

/* In `diamond`, the other path gets the division, and the two meet in a PHI. */
/* { dg-final { scan-weft-dump {(_\d+) = a_\d+\(D\) / b_\d+\(D\);\n *goto[^#]*# (_\d+) = PHI <\1[^>]*>\n *return \2;} } } */
/* { dg-final { scan-weft-dump {available at the start of block \d+: 0} } } */
/* { dg-final { scan-weft-dump {very busy at the end of block \d+: 0} } } */
