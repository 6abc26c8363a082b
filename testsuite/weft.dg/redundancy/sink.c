/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Partially dead code moves down, common tails merge, and the rest stays. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=sink force" } */
/* { dg-variant "solver=elimination -fcompare-debug" } */
#include <stdio.h>

#define TEST __attribute__((noipa))

int seen, other;

TEST void note(int n)
{
    seen = 3 * seen + n;
}

/* Figure 6 of Cooper, McKinley and Torczon. */
TEST int figure_6(int c, int y, int z)
{
    int w = 0, x = y * z; /* { dg-optimized "weft-sink: sank a partially dead computation" } */
    if (c)
        w = x * z;
    return w;
}

/* The right half of their figure 9. */
TEST int figure_9(int c, int x, int y)
{
    int sum;
    if (c) {
        note(1);
        sum = x + y;
    } else {
        other = c;
        sum = x + y;
    }
    return sum; /* { dg-optimized "merged a computation that ends 2 paths" "" { target *-*-* } 0 } */
}

TEST void load_past_other_memory(int c, const int *p)
{
    int x = p[0]; /* { dg-optimized "sank a partially dead load" } */
    ((int *)p)[1] = c;
    if (c)
        note(x);
}

TEST void out_of_a_loop(int n, int k)
{
    int last;
    do {
        last = n * k; /* { dg-optimized "sank a partially dead computation" } */
        note(n);
    } while ((n /= 2) > 1);
    note(last);
}

TEST void overwritten_store(int c, int *p, int x)
{
    *p = x / 3; /* { dg-optimized "sank a partially dead store" } */
    if (c == 1)
        note(c);
    *p = c;
}

TEST void different_values_stored(int c, int *p, int x)
{
    if (c) {
        note(x);
        p[1] = x * 5;
    } else {
        p[1] = 4;
    }
} /* { dg-optimized "merged a store that ends 2 paths" "" { target *-*-* } 0 } */

TEST void some_of_the_paths(int c, int x)
{
    if (c == 1) {
        seen = 1;
        note(x ^ 9);
    } else if (c == 2) {
        other = 2;
        note(x ^ 9);
    }
} /* { dg-optimized "merged a call of note that ends 2 paths" "" { target *-*-* } 0 } */

TEST void load_past_a_store(int c, const int *p, int *q)
{
    int x = *p; /* { dg-missed "kept a partially dead load: what it reads may be overwritten" } */
    *q = 0;
    if (c)
        note(x);
}

/* The memory changes its type, which is no promise that the two are apart. */
TEST void load_past_another_type(int c, const int *p, float *q)
{
    int x = *p; /* { dg-missed "may be overwritten" } */
    *q = 1;
    if (c)
        note(x);
}

TEST void into_a_loop(int n, int a, int b)
{
    int x = a * b; /* { dg-bogus "optimized" } */
    do
        if (n % 64 == 1)
            note(x);
    while (--n > 0);
}

TEST void raises_a_flag(int c, double a, double b)
{
    double x = a / b; /* { dg-bogus "optimized" } */
    if (c)
        note(x > 1);
}

TEST void store_that_is_read(int c, int *p, const int *q)
{
    *p = 5; /* { dg-bogus "optimized" } */
    if (c)
        *p = *q + 1;
}

/* The second store has the same name for its address, but not the same address. */
TEST void store_of_an_earlier_iteration(int n, int *p)
{
    for (;; p++) {
        if (--n < 0) {
            *p = 1;
            return;
        }
        *p = 2; /* { dg-bogus "optimized" } */
        if (n == 7)
            note(n);
    }
}

int main(void)
{
    for (int c = 0; c < 3; c++) {
        int row[4] = {11, 12, 13, 14};
        printf("%d %d\n", figure_6(c, 3, 4), figure_9(c, 5, 6));
        load_past_other_memory(c, row);
        out_of_a_loop(9 + c, 7);
        overwritten_store(c, &row[2], 99);
        different_values_stored(c, row, 8);
        some_of_the_paths(c, 3);
        load_past_a_store(c, row, row);
        load_past_another_type(c, row, &(float){0});
        into_a_loop(c, 2, 3);
        raises_a_flag(c, 4, 2);
        store_that_is_read(c, &row[3], &row[3]);
        printf("%d %d %d %d %d %d\n", seen, other, row[0], row[1], row[2], row[3]);
        store_of_an_earlier_iteration(c, row);
        printf("%d %d %d\n", row[0], row[1], row[2]);
    }
}

/* { dg-final { scan-weft-dump {x_\d+ = y_\d+\(D\) \* z_\d+\(D\);\n *w_\d+ = } } } */
/* { dg-final { scan-weft-dump {reaching the start of block \d+: 0} } } */
