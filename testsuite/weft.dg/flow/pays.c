/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the default changes, and what it leaves. */
/* { dg-weft "normalize-max-entries=1 normalize-growth=50" } */
int ask(void);

void vectorized(int n, int odd, float *restrict a, float *restrict b, const float *restrict c)
{
    int i = 0;
    if (odd)
        goto half;
    do { /* { dg-optimized "loop vectorized" "" { target *-*-* } 0 } */
        a[i] = (a[i] + c[i]) * c[i] + 1; /* { dg-optimized "2 entries, by copying" } */
    half:
        b[i] += 2;
    } while (++i < n);
}

int several_exits(int n, const int *a) /* { dg-bogus "weft-normalize" } */
{
    for (int i = 0; i < n; i++) { /* { dg-bogus "weft-normalize" } */
        if (a[i] < 0)
            break;
        if (a[i] == 7)
            return i;
    }
    return -1;
}

void machine(int state)
{
    if (state == 1)
        goto two;
    if (state == 2)
        goto three;
one:
    if (ask() + ask() > 0) /* { dg-missed "3 entries is too large to copy .normalize-growth." } */
        goto three;
two:
    if (ask() + ask() > 1)
        goto one;
three:
    if (ask() + ask() > 2)
        goto two;
    if (ask() > 3)
        goto one;
}

/* { dg-final { scan-tree-dump-not {Invalid sum} weft-normalize } } */
/* { dg-final { scan-weft-dump-times {\nEquations with one entry} 1 } } */
/* { dg-final { scan-weft-dump-times {\nEquations:} 2 } } */
