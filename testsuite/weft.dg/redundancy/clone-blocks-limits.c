/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-options "-O2 -fno-thread-jumps" } */
/* { dg-weft "passes=clone-blocks force clone-growth=0" } */
/* { dg-bogus "copied a merge" "" { target *-*-* } 0 } */
int note(int);

void over_budget(int c)
{
    int x = c ? 0 : note(1);
    note(2);
    if (x) /* { dg-missed "grown by clone-growth" } */
        note(3);
}

void defines_label(int c)
{
    int x = c ? 0 : note(1);
    __asm__ volatile("only_once:");
    if (x) /* { dg-bogus "weft" } */
        note(3);
}
