/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-weft "passes=strength" } */
/* { dg-variant "-fno-ivopts -g -fcompare-debug" } */
#include <limits.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa)) static void

enum { ROOM = 400 };

static long m[ROOM];

KERNEL column(int n, int c, int pitch)
{
    for (int i = 0; i < n; i++)
        m[c + i * pitch] += i; /* { dg-optimized "replaced a multiplication by an addition" } */
}

KERNEL invariant_step(long *p, long *q, long from, long n, long step, long w)
{
    for (long i = from; i < n; i += step) {
        p[i * w] += 1; /* { dg-optimized "by an addition" } */
        p[i * w + 3] ^= 6; /* { dg-optimized "by an offset from another variable" } */
        q[i * w + 1] -= i; /* { dg-optimized "by an addition" } */
    }
}

/* Both arms add a + 1, by different statements. */
KERNEL two_paths(int n, unsigned a, unsigned w)
{
    for (unsigned i = 0, j = 0; i < (unsigned)n; i++) {
        if (m[i] & 1) {
            m[i + 100] = j += a;
            j += 1;
        } else {
            m[i + 200] = j += 1;
            j += a;
        }
        m[i] += j * w; /* { dg-optimized "by an addition" } */
    }
}

KERNEL uneven_paths(int n, unsigned w)
{
    for (unsigned i = 0, j = 0; i < (unsigned)n; i++) {
        j += m[i] & 1 ? 2 : 1;
        m[i] += j * w; /* { dg-bogus "replaced" } */
    }
}

/* The product is an induction variable of 32 bits, but not of 64. */
KERNEL wraps_then_widens(unsigned n, unsigned w)
{
    for (unsigned i = 0; i < n; i++)
        m[i] += i * w; /* { dg-optimized "by an addition" } */
}

/* Neither the first value nor the step fits an int. */
KERNEL overflows_elsewhere(int n, int w)
{
    for (int i = -40; i < n; i += 2)
        if (i > -2 && i < 2)
            m[1] += (long)((i - 1) * w);
        else
            m[0]++;
}

KERNEL square(long n)
{
    for (long i = 0; i < n; i++)
        m[i] += i * (i + n); /* { dg-missed "the other factor changes in the loop too" } */
}

KERNEL seldom(long n, long w)
{
    for (long i = 0; i < n; i++)
        if (__builtin_expect(m[i] == 3, 0))
            m[i] = i * w; /* { dg-missed "most iterations skip it" } */
}

int main(void)
{
    for (int n = 0; n < 12; n++) {
        column(n, 5, 7);
        column(n, 390, -n);
        invariant_step(m, m + 150, 2, n, 3, 9);
        two_paths(n, 0x80000003, 77);
        uneven_paths(n, 9);
        wraps_then_widens(n, 0x7ffffff1);
        overflows_elsewhere(n, INT_MAX);
        square(n);
        seldom(n, 5);
        unsigned long hash = 0;
        for (int i = 0; i < ROOM; i++)
            hash = (hash ^ m[i]) + (hash << 7);
        printf("%lx\n", hash);
    }
    return 0;
}

/* { dg-final { scan-weft-dump {j_\d+: basic induction variable, becomes j_\d+ \+ a_\d+\(D\) \+ 1} } } */
/* { dg-final { scan-weft-dump {starts at c_\d+\(D\), steps by pitch_\d+\(D\)} } } */
/* { dg-final { scan-tree-dump {pitch_\d+\(D\) \* i_|i_\d+ \* pitch} cunroll } } */
/* { dg-final { scan-tree-dump-not {pitch_\d+\(D\) \* i_|i_\d+ \* pitch} weft-strength } } */
