/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Figures 3, 13, 20, 26, 29 and 32 of Ammarguellat's paper.  Calls stand for the statements, so
   that GCC keeps the shapes and the output shows each path. */
/* { dg-do run } */
/* { dg-weft "passes=normalize force" } */
/* { dg-variant "normalize-factor=boolean -g" } */
#include <stdio.h>

#define KEPT __attribute__((noipa))

KEPT static int step(int statement, int value)
{
    printf(" %d:%d", statement, value);
    return value;
}

/* One loop with one exit: normal as it stands. */
KEPT void figure3(int i) /* { dg-bogus "weft-normalize" } */
{
    int j, k;
test:
    if (i > 10)
        goto done;
    j = step(1, i);
    k = step(2, 1);
    i = step(3, j + k);
    goto test;
done:
    step(4, i);
}

/* The jump out of the inner loop is a second exit.  The outer loop is made to end. */
KEPT void figure13(int j, int n) /* { dg-optimized "with 1 test of .*, of which 1 ends a loop" } */
{
    int rounds = 3, i;
again:
    i = step(1, 1);
    do {
        j = step(2, j + 2);
        if (j < 0)
            goto out;
        j = step(3, j + 1);
    } while (++i < n);
out:
    if (step(4, --rounds) > 0)
        goto again;
}

/* Called irreducible in the paper, but both cycles have one entry: nothing is copied. */
KEPT void figure20(int i, int j) /* { dg-optimized "of which 2 end a loop" } */
{
    int x;
first:
    if (step(1, i) > 0)
        goto fourth;
second:
    x = step(2, i & 3);
    i = step(3, i + 1);
    if (x != 1) {
        if (x > j)
            goto second;
        goto first;
    }
    goto fifth;
fourth:
    step(4, 1);
fifth:
    step(5, 2);
}

/* A jump backward, but no cycle. */
KEPT void figure26(int x, int y) /* { dg-optimized "with 1 test of .*, of which 0 end a loop" } */
{
    if (x)
        goto second;
first:
    step(1, x);
    goto third;
second:
    step(2, x);
    if (y)
        goto first;
third:
    step(3, y);
}

KEPT void figure29(int x, int y)
{
    if (x)
        goto second;
first:
    step(1, y); /* { dg-optimized "a cycle with 2 entries, by copying" } */
second:
    if (step(2, y--) > 0)
        goto first;
}

KEPT void figure32(int *a, int *b) /* { dg-optimized "with 1 test of .*, of which 0 end a loop" } */
{
    if (*a > 10)
        goto sum;
    *a = step(1, *a + 10);
    if (*b > 10)
        goto last;
    *b = step(2, 10);
sum:
    *a = step(3, *b + *a);
last:
    *b = step(4, *a + 5);
}

int main(void)
{
    for (int p = -9; p < 14; p++)
        for (int q = -1; q < 4; q++) {
            int a = p, b = 4 * q;
            figure3(p);
            figure13(p, q);
            figure20(p, q);
            figure26(p, q);
            figure29(p, q);
            figure32(&a, &b);
            printf(" %d %d\n", a, b);
        }
    return 0;
}

/* { dg-final { scan-weft-dump-times {\nSolution:} 8 } } */
/* { dg-final { scan-weft-dump-times {, copied} 1 } } */
/* { dg-final { scan-weft-dump-times {do \{\n} 3 } } */
/* { dg-final { scan-weft-dump-not {goto|break} } } */
