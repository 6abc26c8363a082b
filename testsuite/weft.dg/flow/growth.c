/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Eight states that all lead to each other would take 2 to the 7 copies.  The budget stops that,
   and a nest with many exits is not copied at all. */
/* { dg-do run } */
/* { dg-weft "passes=normalize force" } */
/* { dg-variant "normalize-growth=0 normalize-factor=boolean" } */
#include <stdio.h>

#define CASE(n) \
    case n:     \
        goto state##n
#define JUMP           \
    switch (x >> 29) { \
        CASE(0);       \
        CASE(1);       \
        CASE(2);       \
        CASE(3);       \
        CASE(4);       \
        CASE(5);       \
        CASE(6);       \
        CASE(7);       \
    }
#define STATE(n)                        \
    state##n : x = x * 2654435761u + n; \
    if (--fuel < 0)                     \
        return x;                       \
    JUMP

__attribute__((noipa)) unsigned clique(unsigned x, int fuel)
{
    JUMP;
    STATE(0); /* { dg-optimized "a cycle with . entries, by testing a selector" } */
    STATE(1);
    STATE(2);
    STATE(3);
    STATE(4);
    STATE(5);
    STATE(6);
    STATE(7);
    return 0;
}

__attribute__((noipa)) int nest(int n, unsigned x) /* { dg-optimized "of which 3 end a loop" } */
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++) {
                x = x * 69069 + 1;
                if (x % 97 == 0)
                    return k;
                if (x % 13 == 0)
                    goto next;
                if (x % 7 == 0)
                    break;
            }
        x += i;
    next:;
    }
    return (int)(x >> 8);
}

int main(void)
{
    for (unsigned i = 0; i < 100; i++)
        printf("%u %d\n", clique(i * 0x9e3779b9u, (int)i), nest((int)i % 9, i));
    return 0;
}

/* { dg-final { scan-weft-dump-not {Function nest.*, copied} } } */
/* { dg-final { scan-weft-dump-not {Function clique.*\nx99 =} } } */
