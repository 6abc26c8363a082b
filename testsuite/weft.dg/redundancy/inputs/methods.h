/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Redundancies that need optimism, algebra, both, or a view beyond the dominators. */
#include <stdio.h>

__attribute__((noipa)) static int show(unsigned a, unsigned b)
{
    printf("%u %u\n", a, b);
    return a < 20;
}

__attribute__((noipa)) void needs_optimism(unsigned start, unsigned step)
{
    unsigned count = start, twin = start;
    int goes_on;
    do {
        goes_on = show(count, twin);
        count = count + step;
        twin = twin + step;
    } while (goes_on);
}

__attribute__((noipa)) void needs_algebra(unsigned a, unsigned b)
{
    unsigned zero = 0;
    unsigned same = a + zero;
    unsigned sum = a * b;
    unsigned swapped = b * same;
    show(sum, swapped);
}

__attribute__((noipa)) void needs_both(unsigned start, unsigned step)
{
    unsigned total = start, mirror = start, steady = 1, zero = 0;
    int goes_on;
    do {
        unsigned factor = steady * 3;
        goes_on = show(total, mirror * factor);
        total = total + step;
        mirror = (mirror | zero) + step;
        if (steady != 1)
            steady = step;
    } while (goes_on);
}

__attribute__((noipa)) void needs_siblings(unsigned a, unsigned b)
{
    unsigned merged, again;
    if (a < b) {
        merged = a / b;
        show(merged, 0);
    } else {
        merged = a / b;
        show(0, merged);
    }
    again = a / b;
    show(merged, again);
}

int main(void)
{
    needs_optimism(3, 5);
    needs_algebra(6, 7);
    needs_both(2, 9);
    needs_siblings(9, 2);
    needs_siblings(2, 9);
    return 0;
}
