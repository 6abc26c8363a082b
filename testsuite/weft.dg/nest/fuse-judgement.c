/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fusion weighs reuse against lost lanes, and does not put back what distribution has parted. */
/* { dg-do compile } */
/* { dg-options "-O3 -fplugin-arg-weft-l1-size=32 -fplugin-arg-weft-l2-size=512" } */

void streams(int n, float *a, float *b, float *c)
{
    for (int i = 0; i < n; i++)
        b[i] = a[i] * 3;
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-fuse: fused loop i" } */
        c[i] = a[i] + b[i];
    for (int i = 0; i < n; i++)
        a[i] = c[i] - b[i];
}

/* The recurrence would make the divisions scalar. */
void would_lose_lanes(int n, float *a, float *b, int *c)
{
    for (int i = 1; i < n; i++)
        b[i] = 3 / a[i] + 5 / (a[i] + 1) + 7 / (a[i] + 2);
    for (int i = 1; i < n; i++) /* { dg-bogus "weft-fuse: fused" } */
        c[i] = (c[i - 1] ^ 5) + (int)b[i];
}

void stays_distributed(int n, double a[n][n], double b[n][n], double c[n][n])
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-distribute" } */
        for (int j = 0; j < n; j++)
            c[i][j] *= 3;
        for (int k = 0; k < n; k++) /* { dg-bogus "weft-fuse: fused" } */
            for (int j = 0; j < n; j++) /* { dg-bogus "weft-fuse: fused" } */
                c[i][j] += a[i][k] * b[k][j];
    }
}
