/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prefetching alone.  It runs far past the arrays, and must not fault there. */
/* { dg-do trial } */
/* { dg-weft "passes=prefetch force prefetch-distance=12" } */
#include "trial.h"

void column(int n, int m, double *sums, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) /* { dg-optimized {weft-prefetch: prefetched .*a\[i\]\[j\].*, 12 cache lines ahead} } */
            sums[j] += a[i][j];
}

void stream(int n, int m, float *b, const float *a)
{
    for (int i = 1; i < n; i++) /* { dg-optimized "weft-prefetch" } */
        b[i] += b[i - 1] * a[i];
}

void downward(int n, int m, double *a)
{
    for (int i = n - 2; i >= 0; i -= 2) /* { dg-optimized "weft-prefetch" } */
        a[i] += a[i + 1] * m;
}

int main(void)
{
    TRY(column, "double m const nm");
    TRY(stream, "float n const n");
    TRY(downward, "double n");
}

/* { dg-final { scan-assembler "\tprefetch" { target x86_64 } } } */
