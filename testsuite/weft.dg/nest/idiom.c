/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Fills and copies become calls. */
/* { dg-do trial } */
/* { dg-weft "passes=idiom force" } */
#include "trial.h"

void clear(int n, int m, double *a)
{
    for (int i = 2; i < n; i++) /* { dg-optimized "weft-idiom: replaced loop i with a call of memset" } */
        a[i] = 0;
}

void all_ones_downward(int n, int m, unsigned *a)
{
    for (int i = n - 1; i >= m / 2; i--) /* { dg-optimized "memset" } */
        a[i] = ~0U;
}

void one_byte(int n, int m, unsigned char *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "memset" } */
        a[i] = 'x';
}

void copy_rows(int n, int m, float b[n][m], float a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 1; j < m; j++) /* { dg-optimized "replaced loop j with a call of memcpy" } */
            b[i][j] = a[i][j - 1];
}

void shift_down(int n, int m, double *a)
{
    for (int i = 0; i < n - 1; i++) /* { dg-optimized "memmove" } */
        a[i] = a[i + 1];
}

void shift_up(int n, int m, double *a)
{
    for (int i = n - 1; i >= 3; i--) /* { dg-optimized "memmove" } */
        a[i] = a[i - 3];
}

int main(void)
{
    TRY(clear, "double n");
    TRY(all_ones_downward, "u32 n");
    TRY(one_byte, "u8 n");
    TRY(copy_rows, "float nm const nm");
    TRY(shift_down, "double n");
    TRY(shift_up, "double n");
}

/* { dg-final { scan-tree-dump-times {memset \(} 3 weft-nest } } */
/* { dg-final { scan-tree-dump-times {memcpy \(} 1 weft-nest } } */
/* { dg-final { scan-tree-dump-times {memmove \(} 2 weft-nest } } */
