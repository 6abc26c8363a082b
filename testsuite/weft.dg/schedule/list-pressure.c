/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every product could be made while the divisions wait, and then they would not fit the registers. */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-additional-options "-mcpu=cortex-a53" { target aarch64 } } */
/* { dg-weft "passes=list replace force list-direction=forward" } */

double total(const double *x, double sum)
{
#pragma GCC unroll 60
    for (int i = 0; i < 60; i++)
        sum = sum / (x[i] * x[i]);
    return sum;
}

/* { dg-optimized "weft-list: .* before register allocation" "" { target *-*-* } 0 } */
/* { dg-final { scan-weft-dump {forward: \d+ cycles, 0 registers too many} } } */
/* { dg-final { scan-weft-dump-not {[1-9]\d* registers too many} } } */
/* { dg-final { scan-assembler-not {sd\t%xmm\d+, -?\d*\(%rsp|str\td} } } */
