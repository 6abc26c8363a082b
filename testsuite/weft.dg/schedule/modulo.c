/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every way of counting, at every trip count around the length of the pipeline, on arrays that
   overlap at every small distance. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-weft "passes=modulo force" } */
/* { dg-variant "-g -fcompare-debug -fPIC -fno-ivopts passes=schedule replace max-stages=3" } */
#include <stdio.h>

#define KERNEL __attribute__((noipa)) static void

enum { ROOM = 40,
       MOST = 40 };

KERNEL upward(long n, double *y, const double *x)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "interval of \[0-9\]+, lower bound .* lie apart" } */
        y[i] = (x[i] * 0.5 + 1) * x[i];
}

KERNEL downward(long n, double *y, const double *x)
{
    for (int i = (int)n - 1; i >= 0; i--) /* { dg-optimized "weft-modulo" } */
        y[i] = x[i] * 0.25 + 3;
}

KERNEL by_threes(long n, double *y, const double *x)
{
    for (long i = 0; i <= n; i += 3) /* { dg-optimized "weft-modulo" } */
        y[i] = x[i] * x[i + 1] + 1;
}

KERNEL walking(long n, double *y, const double *x)
{
    for (double *end = y + n; y != end; y++) /* { dg-optimized "weft-modulo" } */
        *y = *y * 0.75 + 1;
}

KERNEL carrying(long n, double *y, const double *x)
{
    double sum = 0, last = 1, before = 2;
    for (long i = 0; i < n; i++) { /* { dg-optimized "weft-modulo" } */
        sum += x[i] * 0.5 * before;
        before = last;
        last = x[i];
    }
    y[0] = sum + last - before;
}

/* BEFORE is set after the exit test, and read only after the loop. */
__attribute__((optimize("no-tree-ch"))) KERNEL lagging(long n, double *y, const double *x)
{
    double before = 2;
    for (long i = 0;; i++) {
        y[i] = x[i] * x[i] + 1;
        if (i >= n) /* { dg-optimized "weft-modulo" } */
            break;
        before = x[i + 1] * 3;
    }
    y[-1] = before;
}

KERNEL from_far_back(long n, double *y, const double *x)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "weft-modulo" } */
        y[i + 7] = y[i] * 0.5 + 1;
}

KERNEL drifting(long n, double *y, const double *x)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "lie apart" } */
        y[i] = y[i] * x[9] + 1;
}

KERNEL reversing(long n, double *y, const double *x)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "lie apart" } */
        y[20 - i] = x[i] * 0.5 + 1;
}

KERNEL choosing(long n, double *y, const double *x)
{
    long best = 0;
    for (long i = 0; i < n; i++) { /* { dg-optimized "weft-modulo" } */
        long value = (long)(x[i] * 1000);
        best = value > best ? value : best;
    }
    y[0] = (double)best;
}

KERNEL unaligned(long n, double *y, const double *x)
{
    unsigned char *bytes = (unsigned char *)y;
    for (long i = 0; i < n; i++) { /* { dg-optimized "weft-modulo" } */
        unsigned word;
        __builtin_memcpy(&word, (const char *)x + 2 * i + 1, sizeof word);
        bytes[2 * i] = (unsigned char)(word * word * 2654435761U >> 24);
    }
}

static unsigned long outcome(void (*kernel)(long, double *, const double *), long n, int offset)
{
    union {
        double reals[3 * ROOM + MOST];
        unsigned long bits[3 * ROOM + MOST];
    } memory;
    unsigned long hash = 0;
    for (volatile int i = 0; i < 3 * ROOM + MOST; i++)
        memory.reals[i] = (i * 37 % 101) / 101.0;
    kernel(n, memory.reals + ROOM + offset, memory.reals + ROOM);
    for (volatile int i = 0; i < 3 * ROOM + MOST; i++)
        hash = hash * 31 + memory.bits[i] % 1000003;
    return hash;
}

int main(void)
{
    void (*const kernels[])(long, double *, const double *) = {
        upward, downward, by_threes, walking, carrying, lagging, from_far_back, drifting, reversing, choosing, unaligned};
    for (unsigned k = 0; k < sizeof kernels / sizeof *kernels; k++) {
        unsigned long hash = 0;
        for (long n = 0; n < MOST; n++)
            for (int offset = -12; offset <= 12; offset++)
                hash = hash * 7 + outcome(kernels[k], n, offset);
        printf("%u %lx\n", k, hash);
    }
}
