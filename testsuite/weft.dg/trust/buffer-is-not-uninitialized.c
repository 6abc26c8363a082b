/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Registers are loaded from an expanded scalar's buffer before it is set, which draws no warning. */
/* { dg-do compile } */
/* { dg-options "-O2 -Wall -Werror -fplugin-arg-weft-passes=all -fplugin-arg-weft-force -fplugin-arg-weft-unroll-factor=2 -fplugin-arg-weft-l1-size=4" } */

short factor(int n, int width, const short *a, short *b)
{
    short sum = 0;
    for (int j = 0; j < n; j++) /* { dg-optimized "weft-" } */
        for (int i = n - 1; i >= j; i--) {
            sum = a[i * width + j];
            for (int k = 0; k < j; k++)
                sum -= b[i * width + k] * b[j * width + k];
            b[i * width + j] = i == j ? sum + 2 : sum - b[j * width + j];
        }
    return sum;
}
