/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Motion above and below the exits of a trace, each of which is then taken. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-sink -fno-if-conversion -fno-if-conversion2" } */
/* { dg-additional-options "-mcpu=cortex-a53" { target aarch64 } } */
/* { dg-weft "passes=trace force" } */
/* { dg-variant "-g -fcompare-debug passes=schedule replace" } */
#include <fenv.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa)) static long
#define RARELY(condition) __builtin_expect(condition, 0)

KERNEL rises(const long *p, long x)
{
    if (RARELY(*p * *p == 9)) /* { dg-optimized "weft-trace: scheduled" } */
        return -1;
    return x * x * x;
}

KERNEL joins(long *p, long x, long y)
{
    if (RARELY(*p * *p == 9)) /* { dg-optimized "blocks copied: \[1-9\]" } */
        p[1] = y = p[2];
    return x * x * x + y;
}

KERNEL sinks(long *p, long x, long y)
{
    p[1] = x * x * x * x * x;
    if (RARELY(y == 3)) /* { dg-optimized "repeated at exits: \[1-9\]" } */
        return p[2];
    return y * y * y * y * y * y * y;
}

/* Neither the load, nor the divisions, nor the store may rise. */
KERNEL traps(const long *p, long *maybe, long divisor, double real)
{
    if (RARELY(*p * *p == 9))
        return 0;
    maybe[1] = 4;
    return *maybe / divisor + (long)(1 / real);
}

int main(void)
{
    for (long i = 2; i <= 4; i++) {
        long cells[3] = {i, 5, 6};
        printf("%ld\n", rises(cells, i + 7));
        printf("%ld\n", joins(cells, i + 7, 11));
        printf("%ld\n", sinks(cells, i + 1, i));
        feclearexcept(FE_ALL_EXCEPT);
        printf("%ld\n", traps(cells, i == 3 ? NULL : cells, i - 3, (double)(i - 3)));
        printf("%ld %d\n", cells[1], fetestexcept(FE_DIVBYZERO));
    }
}

/* { dg-final { scan-weft-dump {Trace of blocks( \d+)+: [^\n]*\n  cycle  instruction} } } */
/* { dg-final { scan-weft-dump {on the way to block} } } */
