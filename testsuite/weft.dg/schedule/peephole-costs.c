/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The target's costs decide about a multiplication whose factor only RTL knows. */
/* { dg-options "-O1 -fno-tree-ter -fno-tree-forwprop -fno-tree-ccp -fno-tree-fre" } */
/* { dg-additional-options "-fno-tree-dominator-opts -fno-tree-copy-prop" } */
/* { dg-weft "passes=peephole" } */

void cheap(long *y, long x)
{
    long factor = 9;
    *y = x * factor; /* { dg-optimized "multiplied by 9 through 1 " } */
}

void dear(long *y, long x)
{
    long factor = 7L * 31 * 127 * 2047;
    *y = x * factor; /* { dg-missed "cost no less than the multiplication" } */
}

/* { dg-final { scan-assembler-times {(?n)^\s+i?mul} 1 } } */
