/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The new index arithmetic draws no warning at the highest level, and later functions still do. */
/* { dg-do compile } */
/* { dg-options "-O3 -Wstrict-overflow=5 -fno-toplevel-reorder -fplugin-arg-weft-force" } */

void multiply(int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-" } */
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

int exceeds(int x)
{
    int next = x + 2;
    return next > 7; /* { dg-warning "assuming signed overflow" } */
}
