/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Independent chains are interleaved in either direction, and dependences of each kind are kept. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-vectorize -fno-tree-ter" } */
/* { dg-additional-options "-mcpu=cortex-a53" { target aarch64 } } */
/* { dg-weft "passes=list replace" } */
/* { dg-variant "list-direction=forward -g -fcompare-debug" } */
/* { dg-variant "list-direction=backward" } */
#include <stdio.h>

__attribute__((noipa)) static void chains(double *restrict y, const double *restrict x, double k)
{
    y[0] = x[0] * k - k;
    y[1] = x[1] * k - k;
    y[2] = x[2] * k - k;
}

/* { dg-optimized "weft-list: scheduled .* before register allocation" "" { target *-*-* } 0 } */
/* { dg-final { scan-assembler {chains:(?:(?!sub).)*mul(?:(?!sub).)*mul} } } */
/* { dg-final { scan-weft-dump {cycle  instruction\n +0  } } } */

__attribute__((noipa)) static long aliased(long *p, long *q, long k)
{
    *p = k * k * k;
    long seen = *q;
    *q = 5;
    return seen * 3 + *p;
}

__attribute__((noipa)) static long flagged(long a, long b, long c, long d)
{
    long low = a * a < b ? c : d, sum = c * d + a;
    return (low ^ sum) + (sum > b) + (c - d < a ? low * 3 : b);
}

__attribute__((noipa)) static long fenced(long *p, long k)
{
    *p = k * k * k;
    __asm__ volatile(""
                     :
                     :
                     : "memory");
    return p[1] * k;
}

int main(void)
{
    double x[3] = {1, 2, 3}, y[3];
    long cells[2] = {7, 8};
    chains(y, x, 1.5);
    printf("%a %a %a\n", y[0], y[1], y[2]);
    printf("%ld\n", aliased(cells, cells, 3));
    printf("%ld\n", aliased(cells, cells + 1, 4));
    printf("%ld\n", fenced(cells, 5));
    for (long i = -3; i < 4; i++)
        printf("%ld\n", flagged(i, 4, i * 5, 2 - i));
}
