/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fusion alone: in step, shifted, with different bounds, and of whole nests. */
/* { dg-do trial } */
/* { dg-weft "passes=fuse force" } */
/* { dg-variant "enable=split" } */
#include "trial.h"

void chain(int n, int m, double *a, double *b, double *c)
{
    for (int i = 0; i < n; i++)
        b[i] = a[i] * m;
    for (int j = 0; j < n; j++) /* { dg-optimized "weft-fuse: fused loop j with the loop before it$" } */
        c[j] += b[j];
    for (int k = 0; k < n; k++) /* { dg-optimized "weft-fuse: fused loop k" } */
        a[k] -= c[k];
}

void reads_ahead(int n, int m, double *a, double *b, double *c)
{
    for (int i = 0; i < n; i++)
        b[i] = a[i] * m;
    for (int i = 0; i < n - 2; i++) /* { dg-optimized "weft-fuse: .*shifted by 2" } */
        c[i] = b[i] + b[i + 2];
}

void overwrites_behind(int n, int m, double *a, double *b)
{
    for (int i = 1; i < n; i++)
        b[i] = a[i - 1] + a[i];
    for (int i = 1; i < n; i++) /* { dg-optimized "weft-fuse: .*shifted by 1" } */
        a[i] = b[i] * m;
}

void unrelated_bounds(int n, int m, double *a, double *b)
{
    for (int i = 0; i < n; i++)
        a[i] *= 3;
    for (int i = 0; i < m; i++) /* { dg-optimized "weft-fuse" } */
        b[i] *= 5;
}

void nests(int n, int m, double a[n][m], double b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            b[i][j] += a[i][j];
    for (int i = 0; i < n - 1; i++) /* { dg-optimized "weft-fuse: .*shifted by 1" } */
        for (int j = 0; j < m; j++)
            a[i][j] = b[i][j] * b[i + 1][j];
}

int main(void)
{
    TRY(chain, "double n n n");
    TRY(reads_ahead, "double const n n n");
    TRY(overwrites_behind, "double n n");
    TRY(unrelated_bounds, "double n m");
    TRY(nests, "double nm nm");
}

/* { dg-final { scan-weft-dump {After:\n *for [^\n]*\n *S0: [^\n]*\n *S1: [^\n]*\n *S2: } } } */
