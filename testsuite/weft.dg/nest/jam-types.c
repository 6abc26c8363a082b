/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes of every width of element, and conversions among them. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=2" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include <stdint.h>

#include "trial.h"

#define KERNEL(name, result, operand, update)                 \
    void name(int n, int m, result *y, const operand a[n][m]) \
    {                                                         \
        for (int j = 0; j < m; j++)                           \
            for (int i = 0; i < n; i++)                       \
                y[j] = (update);                              \
    }

/* Each step rounds to float: (double)(float)x is not x. */
KERNEL(float_in_double, float, float, y[j] * 0.999 + a[i][j])
KERNEL(widened, double, float, y[j] + a[i][j])
KERNEL(bytes, uint8_t, uint8_t, (y[j] + a[i][j] + 1) >> 1)
KERNEL(signed_bytes, int32_t, int8_t, y[j] / 2 + a[i][j] * (j - i))
KERNEL(shorts, int16_t, int16_t, y[j] * 3 - (a[i][j] >> 2))
KERNEL(longs, uint64_t, uint32_t, (y[j] >> (a[i][j] & 7)) * a[i][j] + 1)
KERNEL(from_unsigned, float, uint32_t, y[j] / 2 + a[i][j])
KERNEL(to_integer, int32_t, double, y[j] / 2 + (int32_t)(a[i][j] * 1000))
KERNEL(compared, uint32_t, double, y[j] + (a[i][j] > 0))

int main(void)
{
    TRY(float_in_double, "float m const nm");
    TRY(widened, "double m float const nm");
    TRY(bytes, "u8 m const nm");
    TRY(signed_bytes, "u32 m u8 const nm");
    TRY(shorts, "u16 m const nm");
    TRY(longs, "u64 m u32 const nm");
    TRY(from_unsigned, "float m u32 const nm");
    TRY(to_integer, "u32 m double const nm");
    TRY(compared, "u32 m double const nm");
}
