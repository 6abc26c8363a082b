/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rules, on code from which GCC's own clean-up passes are kept. */
/* { dg-do run } */
/* { dg-options "-O1 -fno-tree-ter -fno-tree-forwprop -fno-tree-reassoc -fno-tree-ccp" } */
/* { dg-additional-options "-fno-tree-fre -fno-tree-dominator-opts -fno-tree-dse -fno-dse" } */
/* { dg-additional-options "-fno-tree-copy-prop -fno-tree-slsr -fno-forward-propagate" } */
/* { dg-additional-options "-fdisable-rtl-cse1 -fdisable-rtl-combine" } */
/* { dg-weft "passes=peephole force max-multiply-steps=8" } */
/* { dg-note "disable pass" "" { target *-*-* } 0 } */
#include <stdio.h>

typedef unsigned long word;

#define KERNEL __attribute__((noipa)) static word

#define TWO_STEPS(name, first, second)   \
    KERNEL name(word x, word y, word *p) \
    {                                    \
        word t = first;                  \
        return second;                   \
    }

TWO_STEPS(additions, x + 4, t + 8) /* { dg-optimized "joined two additions" } */
TWO_STEPS(masks, x & 0xff0, t & 0x3f) /* { dg-optimized "joined two masks" } */
TWO_STEPS(ors, x | 0x30, t | 0xf) /* { dg-optimized "joined two ors" } */
TWO_STEPS(flips, x ^ 0x3f, t ^ 0xf) /* { dg-optimized "joined two exclusive" } */
TWO_STEPS(shifts, x >> 3, t >> 9) /* { dg-optimized "joined two shifts" } */
TWO_STEPS(far_shifts, x << 40, t << 40) /* { dg-bogus "joined two shifts" } */
TWO_STEPS(opposite, x << 48, t >> 48) /* { dg-optimized "into a mask" } */
TWO_STEPS(negations, -x, -t) /* { dg-optimized "double negation" } */
TWO_STEPS(complement, ~x, t + 1) /* { dg-optimized "into a negation" } */
TWO_STEPS(negated, -y, x + t) /* { dg-optimized "into a subtraction" } */
TWO_STEPS(cancelled, x + y, t - y) /* { dg-optimized "cancelled an addition" } */
TWO_STEPS(stored, (*p = x, y), *p *t) /* { dg-optimized "just stored from its register" } */
TWO_STEPS(loaded, *p, *p *t) /* { dg-optimized "just loaded from its register" } */
TWO_STEPS(rewritten, (*p = x, y), *p = t) /* { dg-optimized "that the next overwrites" } */

KERNEL offset(word x, word y, word *p)
{
    const word *next = p + 1;
    return *next; /* { dg-optimized "constant offset into its user" } */
}

KERNEL distant(word x, word y, word *p)
{
    word t = x + 100;
    p[1] = t;
    if (y > 2)
        *p = t + 23; /* { dg-optimized "joined two additions" } */
    return y;
}

/* The operand of the first addition has changed by the time of the second. */
KERNEL changed(word x, word y, word *p)
{
    word t = x + 100;
    for (word i = 0; i < (y & 3); i++)
        x *= x;
    *p = x;
    return t + 23;
}

KERNEL in_between(word x, word y, word *p)
{
    *p = x;
    p[y & 1] = 9;
    return *p;
}

TWO_STEPS(product, x * 0x123456789, t) /* { dg-optimized "multiplied by 4886718345 through" } */
TWO_STEPS(negative, x * -0x7654321, t) /* { dg-optimized "multiplied by -124076833 through" } */

/* { dg-final { scan-assembler-not {(?n)^\s+(imul.*124076833|movabsq.*4886718345|movk\s)} } } */
/* { dg-final { scan-weft-dump {joined two additions of constants\n  - [^\n]*\n  \+ [^\n]*\+0xc} } } */

int main(void)
{
    word (*const kernels[])(word, word, word *) = {
        additions, masks, ors, flips, shifts, far_shifts, opposite,
        negations, negated, complement, stored, loaded, cancelled, rewritten,
        in_between, offset, distant, changed, product, negative};
    for (unsigned k = 0; k < sizeof kernels / sizeof *kernels; k++)
        for (word x = 1, y = 0; y < 6; y++, x = x * x * 77 + 12345) {
            word cells[2] = {3, 4}, result = kernels[k](x, y, cells);
            printf("%u %lx %lx %lx\n", k, result, cells[0], cells[1]);
        }
}
