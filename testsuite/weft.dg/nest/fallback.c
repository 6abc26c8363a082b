/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The fallback is unlikely, but not cold: GCC vectorizes it as it would have. */
/* { dg-do compile { target x86_64 } } */
/* { dg-weft "passes=jam force unroll-factor=2" } */

void product(int n, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++)
        for (int k = 0; k < n; k++)
            for (int j = 0; j < n; j++) /* { dg-optimized "weft-jam" } { dg-optimized "loop vectorized" } */
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}
