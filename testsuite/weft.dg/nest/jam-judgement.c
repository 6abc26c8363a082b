/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Jams that look good, and are not. */
/* { dg-do compile { target x86_64 } } */
/* { dg-options "-O3 -march=znver3 -fplugin-arg-weft-l1-size=32 -fplugin-arg-weft-l2-size=512" } */

/* GCC sums the distances of 32 bytes in one instruction. */
void distances(int n, int m, unsigned char x[n][m], int d[n][n])
{
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-jam" } */
        for (int j = 0; j < n; j++) {
            int sum = 0;
            for (int k = 0; k < m; k++)
                sum += __builtin_abs(x[i][k] - x[j][k]);
            d[i][j] = sum;
        }
}

/* A vector that is stored, and then loaded one element further on, stalls. */
__attribute__((weft("disable=skew"))) void scatter(int n, double *c, const double *a)
{
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-jam: jammed loop i" } */
        for (int j = 0; j < n; j++)
            c[i + j] += a[i] * a[j];
}

/* Eight additions to one vector wait for each other, so a tile of independent sums is chosen. */
void transposed_product(long n, const float *a, const float *b, float *c)
{
    for (long i = 0; i < n; i++) /* { dg-optimized "weft-jam: unrolled and jammed loop i" } */
        for (long j = 0; j < n; j++)
            for (long k = 0; k < n; k++) /* { dg-bogus "weft-jam: unrolled and jammed loop k" } */
                c[i * n + j] += a[k * n + i] * b[k * n + j];
}

/* AVX2's masked store is slow, and GCC's vectorizer skips it where no lane is on. */
void shortest_paths(int n, int d[n][n])
{
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) /* { dg-optimized "weft-split" } */
                if (d[i][k] + d[k][j] < d[i][j]) /* { dg-bogus "weft-jam" "" { target *-*-* } .-1 } */
                    d[i][j] = d[i][k] + d[k][j];
}

/* It does not vectorize a division under a condition. */
void near_pairs(int n, const double *x, double *force)
{
    for (int i = 0; i < n; i++)
        for (int j = i + 1; j < n; j++) /* { dg-optimized "weft-jam: jammed loop j" } */
            if (x[i] - x[j] < 0.4) {
                force[i] += 1 / (x[i] - x[j]);
                force[j] -= 1 / (x[i] - x[j]);
            }
}

/* The guard could not look at each row in less time than these loops do. */
struct entry {
    int length, uses;
};

void forget(int n, struct entry **entries)
{
    for (int i = 0; i < n; i++)
        entries[i]->uses = 0;
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-fuse: fused" } */
        entries[i]->length += 1;
}
