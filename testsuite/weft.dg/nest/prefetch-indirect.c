/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prefetching a[index[i]] loads the index ahead, and so must stop where the loop does. */
/* { dg-do trial } */
/* { dg-weft "passes=prefetch force prefetch-distance=12" } */
#include "trial.h"

void gather(int n, int m, double *y, const double *a, const unsigned char *index)
{
    for (int i = 0; i < n; i++)
        y[i] += a[index[i]] * m; /* { dg-optimized "prefetched an indirect access, 12 iterations ahead" } */
}

void histogram_downward(int n, int m, double *counts, const unsigned char *index)
{
    for (int i = n - 1; i >= 0; i -= 3)
        counts[index[i]] += m;
}

void twice_removed(int n, int m, double *y, const double *a, const unsigned char *first, const unsigned char *second)
{
    for (int i = 0; i < n; i++)
        y[i] += a[second[first[i]]];
}

/* The bound lies far past the array, whose last element ends the loop. */
void stops_early(int n, int m, double *y, const double *a, unsigned char *index)
{
    if (n == 0)
        return;
    index[n - 1] = 0;
    for (int i = 0; i < n + 100; i++) {
        y[i] += a[index[i]]; /* { dg-missed "not prefetched: the loop is not certain" } */
        if (index[i] == 0)
            break;
    }
}

void skips_the_index(int n, int m, double *y, const double *a, const unsigned char *index)
{
    for (int i = 0; i < 2 * n; i++)
        if (y[i / 2] < 9 && i < n)
            y[i] += a[index[i]];
}

int main(void)
{
    TRY_EITHER(gather, "double n const 884 u8 const n");
    TRY_EITHER(histogram_downward, "double 884 u8 const n");
    TRY_EITHER(twice_removed, "double n const 884 u8 const n const 884");
    TRY_EITHER(stops_early, "double n const 884 u8 n");
    TRY_EITHER(skips_the_index, "double n const 884 u8 const n");
}
