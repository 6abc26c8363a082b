/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two factorizations of one function, and the budget of the Boolean one. */
/* { dg-weft "passes=normalize force normalize-factor=boolean normalize-max-terms=6" } */
void first(void), second(void);
int ask(void);

void small(int x, int y) /* { dg-optimized "1 test of Boolean guards" } */
{
    if (x) {
        second();
        if (y)
            return;
    }
    first();
}

void large(int x, int y) /* { dg-missed "more than 6 terms .normalize-max-terms." } */
{ /* { dg-optimized "of a selector" "" { target *-*-* } .-1 } */
    while (ask() && x && ask() > y && x != 3 && ask() < x)
        first();
}

/* { dg-final { scan-weft-dump {p\d = x_\d+\(D\) != 0;.*if \(!p\d \|\| !p\d\) \{} } } */
/* { dg-final { scan-weft-dump {selector = \d+;.*while \(selector == \d+\)} } } */
/* { dg-final { scan-weft-dump {x1 = B2; if \(x_\d+\(D\) != 0\) x\d else x\d} } } */
