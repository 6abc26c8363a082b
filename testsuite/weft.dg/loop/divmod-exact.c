/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reciprocals give every quotient and remainder, at each width, in scalar and in vector code. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-variant "-O3 -mavx2" { target avx2 } } */
#include <stdint.h>
#include <stdlib.h>

enum { COUNT = 64 * 6 };

/* Powers of two, their neighbours and their negatives, which include 1, -1 and the minimum. */
static uint64_t boundary(int index)
{
    uint64_t value = ((uint64_t)1 << index / 6) + index % 3 - 1;
    return index % 6 < 3 ? value : -value;
}

#define CHECK_TYPE(name, type, divisor_type, minimum)                                                    \
    __attribute__((noipa)) static void divide_##name(int count, divisor_type d, const type *restrict in, \
                                                     type *restrict q, type *restrict r)                 \
    {                                                                                                    \
        for (int i = 0; i < count; i++) {                                                                \
            q[i] = in[i] / d;                                                                            \
            r[i] = in[i] % d;                                                                            \
        }                                                                                                \
    }                                                                                                    \
                                                                                                         \
    static void check_##name(void)                                                                       \
    {                                                                                                    \
        type in[COUNT], q[COUNT], r[COUNT];                                                              \
        for (int j = 0; j < 2 * COUNT; j++) {                                                            \
            volatile divisor_type d = j < COUNT ? boundary(j) : boundary(j - COUNT) * 1000003 >> 9;      \
            if (d == 0)                                                                                  \
                continue;                                                                                \
            for (int i = 0; i < COUNT; i++)                                                              \
                in[i] = d == (divisor_type)-1 && (type)boundary(i) == (minimum) ? 0 : boundary(i);       \
            divide_##name(COUNT, d, in, q, r);                                                           \
            for (int i = 0; i < COUNT; i++)                                                              \
                if (q[i] != (type)(in[i] / d) || r[i] != (type)(in[i] % d))                              \
                    abort();                                                                             \
        }                                                                                                \
    }

CHECK_TYPE(uint8, uint8_t, uint8_t, 0)
CHECK_TYPE(int16, int16_t, int16_t, INT16_MIN)
CHECK_TYPE(int32, int32_t, int32_t, INT32_MIN)
CHECK_TYPE(uint32, uint32_t, uint32_t, 0)
CHECK_TYPE(int64, int64_t, int64_t, INT64_MIN)
CHECK_TYPE(uint64, uint64_t, uint64_t, 0)
CHECK_TYPE(widened, int32_t, int64_t, 0)
CHECK_TYPE(widened_unsigned, uint32_t, int64_t, 0)

int main(void)
{
    check_uint8();
    check_int16();
    check_int32();
    check_uint32();
    check_int64();
    check_uint64();
    check_widened();
    check_widened_unsigned();
    return 0;
}

/* { dg-final { scan-weft-dump-times "is now a multiplication by a reciprocal" 16 } } */
