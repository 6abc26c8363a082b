/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Jams that look good with 64-byte vectors, and are not. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -march=skylake-avx512 -mprefer-vector-width=512" } */
/* { dg-weft "l1-size=48 l2-size=1024" } */

/* GCC sums along the rows in spite of the conversions and the condition; lanes would gather. */
void count_unequal(int n, short *count, const short *x, const short a[n][n])
{
    for (int i = 0; i < n; i++) { /* { dg-bogus "weft-jam: jammed" } */
        short sum = 0;
        for (int k = 0; k < n; k++)
            sum += x[k] != a[i][k];
        count[i] = sum;
    }
}

void weigh_greater(int n, int weight, int *count, const int *x, const int a[n][n])
{
    for (int i = 0; i < n; i++) { /* { dg-bogus "weft-jam: jammed" } */
        int sum = 0;
        for (int k = 0; k < n; k++)
            if (x[k] > a[i][k])
                sum += weight;
        count[i] = sum;
    }
}

/* Lanes along i would need hundreds of loads and stores of c around each tile. */
void both_transposed(long n, const double *a, const double *b, double *c)
{
    for (long i = 0; i < n; i++) /* { dg-bogus "weft-jam: jammed loop i" } */
        for (long j = 0; j < n; j++) { /* { dg-optimized "weft-jam: jammed loop j" } */
            double sum = 0;
            for (long k = 0; k < n; k++)
                sum += a[k * n + i] * b[j * n + k];
            c[i * n + j] = sum;
        }
}
