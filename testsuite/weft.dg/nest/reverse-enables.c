/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reversal makes a fusion and an interchange legal, and runs over an expanded scalar. */
/* { dg-do trial } */
/* { dg-weft "passes=reverse,fuse,interchange,distribute force" } */
/* { dg-variant "enable=jam" } */
#include "trial.h"

void for_fusion(int n, int m, double *a, double *b)
{
    for (int i = 1; i < n; i++)
        a[i] += a[i - 1] * m;
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-reverse" } { dg-optimized "weft-fuse" } */
        b[i] += a[n - 1 - i];
}

void for_interchange(int n, int m, double a[n][m])
{
    for (int j = 1; j < m; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n - 1; i++) /* { dg-optimized "weft-reverse: reversed loop i" } */
            a[i][j] += a[i + 1][j - 1];
}

void expanded(int n, int m, double *norms, double a[n][40])
{
    for (int j = 39; j >= 0; j--) { /* { dg-optimized "weft-reverse" } { dg-optimized "weft-distribute" } */
        double s = m;
        for (int i = 0; i < n; i++)
            s += a[i][j] * a[i][j];
        norms[j] = s;
    }
}

int main(void)
{
    TRY(for_fusion, "double n n");
    TRY(for_interchange, "double nm");
    TRY(expanded, "double 58 const n58");
}
