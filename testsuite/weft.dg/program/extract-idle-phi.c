/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Memory has another name at the side path: a PHI remains where a store's path was threaded away. */
/* { dg-do run } */
/* { dg-weft "passes=extract,redundancy force replace" } */
#include <stdio.h>
#include <stdlib.h>

static int reports, ends;

static inline int takes_end(const int *flags, int j)
{
    if (flags[0] < j && flags[1] == j) {
        ends++;
        return 1;
    }
    return 0;
}

__attribute__((noipa)) void scale(int n, int m, double *a, const int *flags)
{
    for (int j = 0; j < m && !takes_end(flags, j); j++) { /* { dg-optimized "weft-extract" } */
        if (flags[2] == j)
            reports += fflush(stdout) + 1;
        for (int i = 0; i < n; i++)
            a[i * m + j] *= 2;
    }
}

int main(void)
{
    double a[9] = {1, 1, 1, 1, 1, 1, 1, 1, 1};
    scale(3, 3, a, (int[]){0, 2, 1});
    for (int i = 0; i < 9; i++)
        if (a[i] != (i % 3 < 2 ? 2 : 1) || reports != 1 || ends != 1)
            abort();
}
