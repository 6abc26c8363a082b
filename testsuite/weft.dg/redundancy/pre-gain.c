/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves that would seldom pay are left, with the reason. */
/* { dg-options "-O2" } */
/* { dg-weft "passes=pre,sink" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
int seen;
void note(int);

int seldom_redundant(int c, int a, int b)
{
    if (__builtin_expect_with_probability(c, 1, 0.01))
        seen = a * b;
    return a * b; /* { dg-missed "kept a partially redundant computation: .*pre-min-saving" } */
}

void seldom_dead(int c, int a, int b)
{
    int x = a * b; /* { dg-missed "kept a partially dead computation: .*sink-min-saving" } */
    if (__builtin_expect_with_probability(c, 1, 0.9))
        note(x);
}

__attribute__((optimize("Os"))) int would_grow(int c, int d, int a, int b)
{
    if (c)
        seen = a * b;
    else if (d)
        note(d);
    return a * b; /* { dg-missed "the code would grow" } */
}
