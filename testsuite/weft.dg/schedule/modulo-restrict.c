/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Restrict on an inlined function's parameters holds within one call, and not between the calls
   that a loop makes. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=modulo force" } */
#include <stdio.h>

static inline void step(double *restrict to, const double *restrict from)
{
    *to = *from * 0.5 + 1;
}

__attribute__((noipa)) static void chain(long n, double *to, const double *from)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "weft-modulo: .* lie apart" } */
        step(to + i, from + i);
}

int main(void)
{
    double values[41] = {0};
    chain(40, values + 1, values);
    printf("%a %a\n", values[10], values[40]);
}
