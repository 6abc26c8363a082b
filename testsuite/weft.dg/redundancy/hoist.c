/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Very busy expressions move up to the branch. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=hoist" } */
#include <stdio.h>
#include <string.h>

#define TEST __attribute__((noipa))

int left, right, third;

/* The left half of figure 9 of Cooper, McKinley and Torczon. */
TEST void figure_9(int c, int x, int y)
{
    if (c)
        left = x + y; /* { dg-optimized "weft-hoist: hoisted a computation that is made on 2 paths" } */
    else
        right = x + y; /* { dg-optimized "hoisted a computation" } */
}

TEST void nested(int c, const int *p)
{
    if (c > 1)
        left = *p % c; /* { dg-optimized "hoisted a load that is made on 3 paths" } */
    else if (c > 0)
        right = *p; /* { dg-optimized "hoisted a load" } */
    else
        third = -*p; /* { dg-optimized "hoisted a load" } */
}

TEST void cases(int c, const char *text, long i)
{
    switch (c) {
    case 0:
        left = strlen(text + i); /* { dg-optimized "hoisted a call of strlen" } */
        break;
    case 2:
        right = strlen(text + i) * 3; /* { dg-optimized "hoisted a call of strlen" } */
        break;
    default:
        third = strlen(text + i) ^ 5; /* { dg-optimized "hoisted a call of strlen" } */
    }
}

TEST void not_on_every_path(int c, int x, int y)
{
    if (c > 1)
        left = x / y; /* { dg-bogus "optimized" } */
    else if (c > 0)
        right = x / y; /* { dg-bogus "optimized" } */
}

int main(void)
{
    for (int c = 0; c < 3; c++) {
        figure_9(c, 3, c);
        printf("%d %d\n", left, right);
        nested(c, &(int){7 + c});
        printf("%d %d %d\n", left, right, third);
        cases(c, "hoisted", c);
        printf("%d %d %d\n", left, right, third);
        not_on_every_path(c, 9, c);
        printf("%d %d\n", left, right);
    }
}

/* { dg-final { scan-weft-dump {= x_\d+\(D\) \+ y_\d+\(D\);\n *if \(c_} } } */
/* { dg-final { scan-weft-dump {= strlen \(\w+\);\n *switch} } } */
