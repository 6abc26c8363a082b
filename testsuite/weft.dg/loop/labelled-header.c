/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A label whose address is taken stays in one place, so its loop is not copied. */
/* { dg-do run } */
/* { dg-weft "passes=unroll force" } */
#include <stdio.h>

void *volatile where;

__attribute__((noipa)) unsigned count(unsigned n, unsigned sum)
{
    where = &&again;
again:
    sum = sum * 3 + n;
    if (--n != 0) /* { dg-missed "weft-unroll: did not unroll" } */
        goto again;
    return sum;
}

int main(void)
{
    printf("%u %u\n", count(1, 2), count(37, 5));
    return 0;
}
