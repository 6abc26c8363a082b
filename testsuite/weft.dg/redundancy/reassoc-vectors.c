/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reductions still vectorize after they have been regrouped. */
/* { dg-options "-O3 -ffast-math" } */
/* { dg-weft "passes=reassoc replace" } */

unsigned sum(int n, const unsigned *a, const unsigned *b)
{
    unsigned s = 0;
    for (int i = 0; i < n; i++) /* { dg-optimized "loop vectorized" } */
        s = s + a[i] - b[i]; /* { dg-optimized "accumulator comes last" } */
    return s;
}

int signed_sum(int n, const int *a, int x, int y)
{
    int s = 0;
    for (int i = 0; i < n; i++) /* { dg-optimized "loop vectorized" } */
        s = s + x + a[i] + y; /* { dg-optimized "loop-invariant part" } */
    return s;
}

float product(int n, const float *a, float x, float y)
{
    float s = 1;
    for (int i = 0; i < n; i++) /* { dg-optimized "loop vectorized" } */
        s = s * x * a[i] * y; /* { dg-optimized "loop-invariant part" } */
    return s;
}
