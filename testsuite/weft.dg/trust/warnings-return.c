/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The warnings that a rewrite silences come back for the next function. */
/* { dg-options "-O2 -Warray-bounds -fno-toplevel-reorder" } */
/* { dg-weft "passes=normalize force" } */
int table[4], ask(void);

int changed(int n) /* { dg-optimized "weft-normalize" } */
{
    while (ask() && ask() > n)
        n++;
    return n;
}

int unchanged(int i)
{
    return i > 6 ? table[i] : 0; /* { dg-warning "above array bounds" } */
}
/* { dg-note "while referencing" "" { target *-*-* } 5 } */
