/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC 12 drops a vector ABSU_EXPR that the target lacks, instead of lowering it. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=1" } */
/* { dg-variant "-mavx" { target avx2 } } */
#include <stdint.h>
#include <stdlib.h>

#include "trial.h"

#define KERNEL(name, type)                          \
    void name(int n, int m, type *y, type a[n][m])  \
    {                                               \
        for (int j = 0; j < m; j++)                 \
            for (int i = 0; i < n; i++)             \
                y[j] = (llabs(a[i][j]) + y[j]) / 3; \
    }

KERNEL(bytes, int8_t)
KERNEL(shorts, int16_t)
KERNEL(words, int32_t)

int main(void)
{
    TRY(bytes, "u8 m const nm");
    TRY(shorts, "u16 m const nm");
    TRY(words, "u32 m const nm");
}
