/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Neighbours share one prefetch, a reused element gets none, and the distance is as asked. */
/* { dg-do compile { target x86_64 } } */
/* { dg-weft "passes=prefetch prefetch-distance=10" } */

void smooth(int n, double *restrict b, const double *a, const double *scale)
{
    for (int i = 1; i < n; i++) /* { dg-optimized "weft-prefetch" } */
        b[i] = (a[i - 1] + a[i] + a[i + 1]) * scale[0];
}

double small[64];

void fits_the_cache(void)
{
    for (int i = 1; i < 64; i++) /* { dg-bogus "prefetched" } */
        small[i] += small[i - 1];
}

/* { dg-final { scan-tree-dump-times {__builtin_prefetch \([^,]*, 0} 1 weft-nest } } */
/* { dg-final { scan-tree-dump-times {__builtin_prefetch \([^,]*, 1} 1 weft-nest } } */
