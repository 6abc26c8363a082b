/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Volatile accesses, atomics, fences and asm statements keep their number and their order. */
/* { dg-do trial } */
/* { dg-weft "passes=nest force" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include <stdatomic.h>

#include "trial.h"

#define KERNEL(name, element, body)          \
    void name(int n, int m, element a[n][m]) \
    {                                        \
        for (int j = 0; j < m; j++)          \
            for (int i = 0; i < n; i++) {    \
                body;                        \
            }                                \
    }

volatile unsigned port = 3;

KERNEL(volatile_array, volatile unsigned, a[i][j] = i) /* { dg-missed "volatile" } */
KERNEL(volatile_load, unsigned, a[i][j] += port) /* { dg-missed "volatile" } */
KERNEL(volatile_store, unsigned, port = a[i][j] *= 3) /* { dg-missed "volatile" } */
KERNEL(atomic_update, atomic_uint, a[i][j] += 3) /* { dg-missed "weft-nest" } */
KERNEL(atomic_read, unsigned, a[i][j] += __atomic_load_n(a[0], __ATOMIC_RELAXED)) /* { dg-missed "weft-nest" } */
KERNEL(fence, unsigned, a[i][j] *= 3; atomic_signal_fence(memory_order_seq_cst)) /* { dg-missed "weft-nest" } */
KERNEL(barrier, unsigned, a[i][j] *= 3; __asm__("")) /* { dg-missed "asm" } */

int main(void)
{
    TRY_ORIGINAL(volatile_array, "u32 nm");
    TRY_ORIGINAL(volatile_load, "u32 nm");
    TRY_ORIGINAL(volatile_store, "u32 nm");
    TRY_ORIGINAL(atomic_update, "u32 nm");
    TRY_ORIGINAL(atomic_read, "u32 nm");
    TRY_ORIGINAL(fence, "u32 nm");
    TRY_ORIGINAL(barrier, "u32 nm");
}
