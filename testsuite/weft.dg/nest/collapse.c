/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Collapsing alone, and with lanes across the ends of the rows. */
/* { dg-do trial } */
/* { dg-weft "passes=collapse force" } */
/* { dg-variant "enable=jam" } */
#include "trial.h"

void spectra(int n, int m, float (*b)[21], float (*a)[21])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-collapse: collapsed loops i and c into one" } */
        for (int c = 0; c < 21; c++)
            b[i][c] = a[i][c] * m;
}

/* GCC has unrolled the inner loop by the time that Weft sees it. */
void pixels(int n, int m, float (*b)[3], float (*a)[3])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-collapse" } */
        for (int c = 0; c < 3; c++)
            b[i][c] = a[i][c] * m;
}

void flat(int n, int m, double *a, const double *b)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-collapse" } */
        for (int j = 0; j < m; j++)
            a[i * m + j] += b[i * m + j];
}

void three_deep(int n, int m, unsigned char a[n][m][n])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "collapsed loops i and j" } */
        for (int j = 0; j < m; j++) /* { dg-optimized "collapsed loops j and k" } */
            for (int k = 0; k < n; k++)
                a[i][j][k] += 7;
}

void gaps(int n, int m, double a[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-bogus "collapsed" } */
        for (int j = 1; j < m; j++)
            a[i][j] *= 3;
}

void weighted(int n, int m, double a[n][m], const double *w)
{
    for (int i = 0; i < n; i++) /* { dg-bogus "collapsed" } */
        for (int j = 0; j < m; j++)
            a[i][j] *= w[j];
}

void uses_counter(int n, int m, double a[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-bogus "collapsed" } */
        for (int j = 0; j < m; j++)
            a[i][j] += j;
}

/* The product of two negative counts is no count. */
__attribute__((noipa)) void scale(int n, int m, double *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-collapse" } */
        for (int j = 0; j < m; j++)
            a[i * m + j] *= 3;
}

void negative_counts(int n, int m, double *a)
{
    scale(n - 5, m - 5, a);
}

int main(void)
{
    TRY(spectra, "float n37 const n37");
    TRY(pixels, "float n3 const n3");
    TRY(flat, "double nm const nm");
    TRY(three_deep, "u8 nmn");
    TRY_EITHER(gaps, "double nm");
    TRY_EITHER(weighted, "double nm const m");
    TRY_EITHER(uses_counter, "double nm");
    TRY(negative_counts, "double nm");
}
