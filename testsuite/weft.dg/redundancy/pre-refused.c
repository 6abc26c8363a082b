/* SPDX-License-Identifier: GPL-3.0-or-later */
/* None of these may move: it would trap, see other memory, or lengthen a path. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=pre,hoist force" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include <stdio.h>
#include <stdlib.h>

#define TEST __attribute__((noipa))

int seen;

TEST void leave_if_zero(int b)
{
    if (b == 0)
        exit(0);
}

TEST int loop_may_not_run(int n, int a, int b)
{
    int sum = 0;
    while (n-- > 0)
        sum = 3 * sum + a / b;
    return sum;
}

TEST int needed_on_some_paths(int c, int d, const int *p)
{
    if (c)
        seen = *p;
    return d ? *p : 0;
}

TEST int after_a_call_that_may_exit(int c, int a, int b)
{
    if (c)
        seen = a / b;
    leave_if_zero(b);
    return a / b;
}

TEST int one_way_may_exit(int c, int a, int b)
{
    if (c)
        return a / b + 1;
    leave_if_zero(b);
    return a / b * 5;
}

TEST int after_a_loop_that_may_not_end(int c, unsigned n, int a, int b)
{
    if (c)
        seen = a / b;
    while (n != 1)
        n = n * n + 1;
    return a / b;
}

TEST int overwritten(int c, int *p, int *q)
{
    int first = 0;
    if (c)
        first = *p;
    *q = 7;
    return first + *p;
}

TEST int overwritten_on_one_way(int c, int *p, int *q)
{
    if (c)
        return *p * 3;
    *q = 9;
    return *p + 1;
}

TEST int is_volatile(int c, volatile int *p)
{
    int first = 0;
    if (c)
        first = *p;
    return first + *p;
}

/* The store writes what the next iteration reads, though not what this one did. */
TEST int written_one_ahead(int *p, const int *end)
{
    int sum = 0;
    do {
        sum += p[0];
        p[1] = sum;
    } while (++p < end);
    return sum;
}

int main(void)
{
    int cell = 1, row[5] = {1, 2, 3, 4, 5};
    printf("%d %d\n", loop_may_not_run(0, 1, 0), needed_on_some_paths(0, 0, NULL));
    printf("%d\n", overwritten(1, &cell, &cell));
    printf("%d\n", overwritten_on_one_way(0, &cell, &cell));
    printf("%d %d\n", is_volatile(1, &cell), written_one_ahead(row, row + 4));
    printf("%d %d\n", after_a_loop_that_may_not_end(0, 0, 6, 2), one_way_may_exit(0, 6, 2));
    return after_a_call_that_may_exit(0, 1, 0) + 1;
}
