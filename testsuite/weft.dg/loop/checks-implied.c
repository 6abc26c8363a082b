/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checks that others imply, and those that only seem to be. */
/* { dg-do run } */
/* { dg-weft "passes=checks" } */
#include <limits.h>

#include "inputs/guarded.h"

KERNEL void between(long i, long low, long high)
{
    if (i - 3 < low || i + 3 > high)
        fail(1);
    note(1);
    if (i - 2 < low || i + 2 > high) /* { dg-optimized "removed a check that earlier tests imply" } */
        fail(-12345);
}

KERNEL void chain(long i, long n, long size)
{
    if (i + 2 >= n)
        fail(1);
    note(1);
    if (n > size + 1)
        fail(2);
    note(2);
    if (i + 1 >= size) /* { dg-optimized "removed a check" } */
        fail(-12345);
    note(3);
    if (i + 2 >= size) /* { dg-bogus "weft-checks" } */
        fail(4);
}

KERNEL void mixed_signs(long a, long b, long unused)
{
    int i = (int)a, before = i - 1, after = i + 1;
    unsigned short size = b;
    if ((unsigned long)before >= size)
        fail(1);
    note(unused);
    if ((unsigned long)after >= size)
        fail(2);
    note(2);
    if ((unsigned long)i >= size) /* { dg-optimized "removed a check" } */
        fail(-12345);
}

KERNEL void wraps(long a, long b, long unused)
{
    unsigned i = a, size = b;
    if (i + 2 >= size)
        fail(1);
    note(unused);
    if (i + 1 >= size) /* { dg-bogus "weft-checks" } */
        fail(2);
}

KERNEL void on_one_path(long i, long n, long checks_first)
{
    if (checks_first && i + 1 >= n)
        fail(1);
    note(1);
    if (i >= n) /* { dg-bogus "weft-checks" } */
        fail(2);
}

typedef void kernel(long, long, long);

static KERNEL void call(kernel *run, long a, long b, long c)
{
    if (setjmp(after_failure) == 0)
        run(a, b, c);
}

int main(void)
{
    static kernel *const kernels[] = {between, chain, mixed_signs, wraps, on_one_path};
    static const long numbers[] = {INT_MIN + 2, -3, -2, -1, 0, 1, 2, 3, 4, 65535, INT_MAX - 2};
    for (kernel *const *run = kernels; run < kernels + COUNT(kernels); run++) {
        for (const long *a = numbers; a < numbers + COUNT(numbers); a++)
            for (const long *b = numbers; b < numbers + COUNT(numbers); b++)
                for (const long *c = numbers; c < numbers + COUNT(numbers); c++)
                    call(*run, *a, *b, *c);
        report("implied");
    }
}

/* { dg-final { scan-tree-dump-not "-12345" "optimized" } } */
