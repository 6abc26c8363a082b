/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Complex sums and products, which keep C's care for infinities.  GCC 12's own vectorizer fuses
   complex products in spite of -ffp-contract=off, so it is kept away from the reference. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-march=native -fno-tree-vectorize" { target native } } */
#include <complex.h>
#include <math.h>

#include "trial.h"

__attribute__((noipa)) void product(int n, int m, double complex *c, const double complex *a,
                                    const double complex *b)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) {
            double complex sum = 0;
            for (int k = 0; k < n; k++)
                sum += a[i * n + k] * conj(b[k * m + j]);
            c[i * m + j] = sum - c[i * m + j];
        }
}

void in_place(int n, int m, float complex *a, const float complex *x, float complex *last)
{
    float complex carried = 1;
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            carried = crealf(x[i]) < 0 ? a[i * m + j] : -x[i];
            a[i * m + j] = a[i * m + j] * carried / (x[i] + 3);
        }
    *last = carried;
}

enum { N = 20 };
static double complex a[N * N], b[N * N], c[N * N];

static void try_with(double complex special)
{
    fill_doubles((double *)a, 2L * N * N);
    fill_doubles((double *)b, 2L * N * N);
    a[N * N - 1] = special;
    watch_versions();
    product(N, N, c, a, b);
    expect_version("special", ORIGINAL);
    for (int i = 0; i < N * N; i++)
        c[i] = __builtin_complex(isinf(creal(c[i])) * 1.0, isinf(cimag(c[i])) * 1.0);
    print_doubles("special", (double *)c, 2L * N * N);
}

int main(void)
{
    TRY(product, "double nm2 const nn2 const nm2");
    TRY(in_place, "float nm2 const n2 2");
    try_with(__builtin_complex(HUGE_VAL, HUGE_VAL));
    try_with(__builtin_complex(1.0, (double)NAN));
    try_with(__builtin_complex(0.0, -1e300));
}
