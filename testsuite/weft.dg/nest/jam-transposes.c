/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A square of vectors is transposed with shuffles that AVX has as single instructions. */
/* { dg-do trial { target avx2 } } */
/* { dg-options "-O2 -mavx2 -mfma -save-temps" } */
#include "trial.h"

#define ROW_SUMS(type)                                    \
    void type##_rows(int n, int m, type *y, type a[n][m]) \
    {                                                     \
        for (int i = 0; i < n; i++)                       \
            for (int j = 0; j < m; j++)                   \
                y[i] += a[i][j] * a[i][j] + 1;            \
    }

ROW_SUMS(float) /* { dg-optimized "weft-jam: jammed loop i into . vectors? of 8 lanes" } */
ROW_SUMS(double) /* { dg-optimized "weft-jam: jammed loop i into . vectors? of 4 lanes" } */

int main(void)
{
    TRY_AT(float_rows, "float n const nm", NEW_VERSION, 37, 67);
    TRY_AT(double_rows, "double n const nm", NEW_VERSION, 37, 67);
}

/* { dg-final { scan-assembler {vunpckhps.*vperm2f128} } } */
/* { dg-final { scan-assembler-not {vpermps|vpermpd} } } */
