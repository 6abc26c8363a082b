/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The guard sends to the original code what it must, and nothing else. */
/* { dg-do trial } */
/* { dg-weft "passes=interchange force" } */
#include "trial.h"

enum { N = 20,
       AREA = N * N };

__attribute__((noipa)) void add(int n, int stride, double *c, const double *a, const double *b)
{
    for (int j = 0; j < n; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i++)
            c[i * stride + j] += a[i * n + j] * b[i * n + j];
}

static void call(const char *name, enum version version, int stride, int c, int a, int b)
{
    static double memory[5 * AREA];
    fill_doubles(memory, 5 * AREA);
    watch_versions();
    add(N, stride, memory + c, memory + a, memory + b);
    expect_version(name, version);
    print_doubles(name, memory, 5 * AREA);
}

int main(void)
{
    call("touching on both sides", NEW_VERSION, N, AREA, 0, 2 * AREA);
    call("identical inputs", NEW_VERSION, N, 0, AREA, AREA);
    call("overlapping inputs", NEW_VERSION, N, 0, AREA, AREA + 1);
    call("padded rows", NEW_VERSION, N + 3, 0, 2 * AREA, 3 * AREA);
    call("the first element shared", ORIGINAL, N, AREA - 1, 0, 3 * AREA);
    call("the last element shared", ORIGINAL, N, 0, 3 * AREA, AREA - 1);
    call("rows that run into each other", ORIGINAL, N - 1, 0, AREA, 2 * AREA);
    call("a single row", ORIGINAL, 0, 0, AREA, 2 * AREA);
    call("rows backward", EITHER_VERSION, -N, AREA, 2 * AREA, 3 * AREA);
    call("rows backward into an input", ORIGINAL, -N, AREA + N, 0, 3 * AREA);
}

/* { dg-final { scan-weft-dump "c does not overlap a" } } */
/* { dg-final { scan-weft-dump-not "\[ab\] does not overlap \[ab\]" } } */
