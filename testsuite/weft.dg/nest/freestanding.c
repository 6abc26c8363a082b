/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Without a C library, no call of it appears. */
/* { dg-options "-O3 -ffreestanding" } */
/* { dg-weft "passes=nest force" } */

void means(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) {
        double s = 0;
        for (int i = 0; i < n; i++)
            s += a[i][j];
        y[j] = s / 3;
    }
}

void copy(int n, char *b, const char *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-" } */
        b[i] = a[i];
}

/* { dg-final { scan-assembler-not "malloc|memcpy|memmove|memset|errno" } } */
