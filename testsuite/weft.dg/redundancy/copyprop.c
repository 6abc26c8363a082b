/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies through loops of any shape, and those that must stay. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-fre -fno-tree-ccp -fno-tree-forwprop -fno-tree-vrp" } */
/* { dg-additional-options "-fno-thread-jumps" } */
/* { dg-weft "passes=copyprop replace" } */
#include <setjmp.h>
#include <stdio.h>

#define KEEP __attribute__((noipa))

KEEP static int show(int value)
{
    static int calls;
    printf("%d\n", value);
    return ++calls % 4;
}

KEEP void irreducible(int a, int c)
{
    int left = a, right = a;
    if (c)
        goto two;
one:
    right = left; /* { dg-optimized "weft-copyprop: right has the value of a" } */
    if (!show(right))
        return;
two:
    left = right; /* { dg-optimized "weft-copyprop: left has the value of a" } */
    if (show(left))
        goto one;
}

KEEP void swapping(int a, int b)
{
    int x = a, y = b;
    while (show(x)) { /* { dg-bogus "has the value of \[ab\]" } */
        int old = x;
        x = y;
        y = old;
    }
}

static jmp_buf again;

KEEP static void jump(void)
{
    longjmp(again, 1);
}

KEEP void abnormal(int a, int b)
{
    int kept = a;
    if (b)
        kept = b;
    if (!setjmp(again))
        jump();
    show(kept);
}

int main(void)
{
    irreducible(5, 0);
    irreducible(6, 1);
    swapping(1, 2);
    abnormal(3, 0);
    abnormal(3, 4);
    return 0;
}
