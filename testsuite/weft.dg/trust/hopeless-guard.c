/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A version that no guard could ever let run is not emitted. */
/* { dg-weft "passes=interchange force" } */

void rows_overlap(int n, double *a)
{
    for (int j = 0; j < 100; j++) /* { dg-bogus "optimized: weft" } */
        for (int i = 0; i < n; i++)
            a[i * 50 + j] = a[i * 50 + j] * 3 + j;
}

void always_wraps(int n, double a[256][n])
{
    for (int j = 0; j < n; j++) /* { dg-bogus "optimized: weft" } */
        for (int i = 0; i < 300; i++)
            a[(unsigned char)i][j] += i;
}

void same_array(int n, double *a)
{
    double *b = a + 1;
    for (int j = 0; j < n; j++) /* { dg-bogus "optimized: weft" } */
        for (int i = 0; i < n; i++)
            b[i * n + j] = a[i * n + j];
}

/* { dg-final { scan-weft-dump-not "After:" } } */
