/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels inlined, with constant sizes, between code that cannot be modelled. */
/* { dg-do trial } */
#include <stdlib.h>

#include "trial.h"

enum { N = 131 };

static inline void multiply(int n, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) { /* { dg-optimized "weft-jam" } */
            double s = 0;
            for (int k = 0; k < n; k++)
                s += a[i * n + k] * b[k * n + j];
            c[i * n + j] = s;
        }
}

/* GCC takes main to run once, which must not make its loops cold. */
int main(void)
{
    static double a[N * N];
    double b[N * N], *c = malloc(sizeof a);
    fill_doubles(a, N * N);
    watch_versions();
    for (int round = 0; round < 20; round++) {
        fill_doubles(b, N * N);
        multiply(N, c, a, b);
        print_doubles("c", c, N * N);
        multiply(N, b, c, c);
        print_doubles("b", b, N * N);
    }
    expect_version("main", NEW_VERSION);
    free(c);
}
