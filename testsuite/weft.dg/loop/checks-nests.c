/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A checked product gets the register tile of an unchecked one. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -march=haswell" } */
#include <assert.h>
#include <stddef.h>

#define FAIL_IF(condition) \
    if (condition)         \
    return -1

#define PRODUCT(name, index, check)                                                               \
    int name(index n, index rows, index m, index at, double *c, const double *a, const double *b) \
    {                                                                                             \
        for (index i = 0; i < n; i++)                                                             \
            for (index j = 0; j < n; j++)                                                         \
                for (index k = 0; k < n; k++) {                                                   \
                    check;                                                                        \
                    c[i * m + j] += a[i * m + k] * b[k * m + j];                                  \
                }                                                                                 \
        return 0;                                                                                 \
    }

PRODUCT(each_index, int, assert(i < m && j < m && k < m)) /* { dg-optimized "weft-jam: jammed" } */
PRODUCT(both_ends, int, assert(i + at >= 0 && k + at >= 0 && i < rows && k < rows)) /* { dg-optimized "weft-jam: jammed" } */
PRODUCT(as_unsigned, int, assert((unsigned)(k + at) < (unsigned)rows)) /* { dg-optimized "weft-jam: jammed" } */
PRODUCT(flat, size_t, assert(k *m + j < rows * m)) /* { dg-optimized "weft-jam: jammed" } */
PRODUCT(not_null, int, assert(a &&b &&k != rows)) /* { dg-optimized "weft-jam: jammed" } */
PRODUCT(returns, int, FAIL_IF(i >= m || j >= m || k >= m)) /* { dg-optimized "weft-jam: jammed" } */
PRODUCT(returns_flat, unsigned, FAIL_IF(i *m + k >= rows)) /* { dg-optimized "weft-jam: jammed" } */
