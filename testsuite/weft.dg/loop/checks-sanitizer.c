/* SPDX-License-Identifier: GPL-3.0-or-later */
/* -fsanitize=bounds reports the same indices, after the same stores, whether or not it goes on. */
/* { dg-do run } */
/* { dg-weft "-fsanitize=bounds" } */
/* { dg-variant "-fno-sanitize-recover=bounds" } */
#include "inputs/guarded.h"

enum { SIZE = 40 };

/* These stand in for the sanitizer's library. */
void __ubsan_handle_out_of_bounds(void *data, void *index)
{
    note(data != NULL);
    note((uintptr_t)index);
    note_memory();
}

void __ubsan_handle_out_of_bounds_abort(void *data, void *index)
{
    fail(data ? (long)index : 0);
}

struct table {
    int length, items[SIZE], after;
};

KERNEL void members(int n, int k)
{
    struct table *t = (struct table *)&memory.ints[500];
    __asm__(""
            : "+r"(t));
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-checks: took" } */
        t->items[i + k] += i;
    /* { dg-optimized "loop vectorized" "" { target x86_64 } .-2 } */
}

static KERNEL void multiply(int n, int m, unsigned c[m][m], unsigned a[m][m], unsigned b[m][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "took . checks out of this nest" } */
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++) /* { dg-optimized "weft-(jam|interchange)" "" { target *-*-* } 0 } */
                c[i][j] += a[i][k] * b[k][j];
}

KERNEL void product(int n, int k)
{
    multiply(n / 2, SIZE / 2 + k, (void *)memory.ints, (void *)(memory.ints + 600), (void *)(memory.ints + 1200));
}

static KERNEL void call(void (*run)(int, int), int n, int k)
{
    reset_memory();
    if (setjmp(after_failure) == 0)
        run(n, k);
    note_memory();
}

int main(void)
{
    for (int k = -1; k <= 1; k++)
        for (int n = 0; n <= SIZE + 2; n++) {
            call(members, n, k);
            call(product, n, k);
        }
    report("sanitizer");
}
