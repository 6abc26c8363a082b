/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Eight additions to one vector wait for each other, so a tile of independent sums is chosen. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -march=znver3 -fplugin-arg-weft-l1-size=32 -fplugin-arg-weft-l2-size=512" } */

void transposed_product(long n, const float *a, const float *b, float *c)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "weft-jam: unrolled and jammed loop i" } */
        for (long j = 0; j < n; j++)
            for (long k = 0; k < n; k++) /* { dg-bogus "weft-jam: unrolled and jammed loop k" } */
                c[i * n + j] += a[k * n + i] * b[k * n + j];
}
