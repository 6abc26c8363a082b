/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The worked examples of value numbering, under each method. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-ccp -fno-tree-forwprop -fno-tree-vrp -fno-ssa-phiopt" } */
/* { dg-weft "passes=gvn replace" } */
/* { dg-variant "gvn-method=dominator" } */
/* { dg-variant "gvn-method=partition" } */
#include <stdio.h>

/* Cytron, "Automatic Program Optimization": v, w and t are one value, and x is another. */
__attribute__((noipa)) void straight(int a)
{
    int v = a + 2;
    int c = a;
    int w = c + 2; /* { dg-optimized "weft-gvn: w has the value of v" } */
    int t = a + 2; /* { dg-optimized "weft-gvn: t has the value of v" } */
    int x = t - 1; /* { dg-bogus "x has the value" } */
    printf("%d %d %d %d\n", v, w, t, x);
}

/* The same source: c2 is d2 and c3 is e3, but d3 is not c3. */
__attribute__((noipa)) void merges(int one, int two, int *alpha, int *beta, int *gamma, int *first)
{
    int *a = first, *b = first, c2 = 0, d2 = 0;
    if (one) {
        a = alpha;
        if (two) {
            b = alpha;
        } else {
            a = beta;
            b = beta;
        }
        c2 = *a;
        d2 = *b; /* { dg-optimized "weft-gvn: d2 has the value of c2" } */
    } else {
        b = gamma;
    }
    int c3 = *a;
    int d3 = *b; /* { dg-bogus "d3 has the value" } */
    int e3 = *a; /* { dg-optimized "weft-gvn: e3 has the value of c3" } */
    printf("%d %d %d %d %d\n", c2, d2, c3, d3, e3);
}

/* Its caveat. */
__attribute__((noipa)) void twice(volatile int *p)
{
    int first = *p;
    int second = *p; /* { dg-bogus "weft-gvn" } */
    printf("%d %d\n", first, second);
}

/* PHIs of different blocks follow different branches, however alike they look. */
__attribute__((noipa)) void unrelated(int one, int two, int a, int b)
{
    int x = a, y = a;
    if (one)
        x = b;
    if (two)
        y = b;
    printf("%d %d\n", x, y); /* { dg-bogus "weft-gvn" } */
}

int main(void)
{
    int cells[] = {11, 22, 33, 44};
    straight(5);
    twice(cells);
    for (int i = 0; i < 4; i++) {
        merges(i & 1, i & 2, cells, cells + 1, cells + 2, cells + 3);
        unrelated(i & 1, i & 2, 7, 8);
    }
    return 0;
}
