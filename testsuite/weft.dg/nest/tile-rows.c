/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rows that reuse a packed panel run in blocks, unless they are known to be few. */
/* { dg-do run } */
/* { dg-weft "l1-size=32 l2-size=512" } */
/* { dg-options "-O2 -mavx2 -mfma" { target avx2 } } */
#include <stdlib.h>

enum { MOST_ROWS = 2100,
       SIDE = 43 };

__attribute__((noipa)) void product(int rows, int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i < rows; i++) /* { dg-optimized "weft-tile: tiled loop i by 10" "" { target avx2 } } */
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++)
                sum += a[i * n + k] * b[k * n + j];
            c[i * n + j] = -sum;
        }
}

void few_rows(int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i < 600; i++) /* { dg-bogus "weft-tile: tiled loop i by 10" } */
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++)
                sum += a[i * n + k] * b[k * n + j];
            c[i * n + j] = -sum;
        }
}

static double a[MOST_ROWS * SIDE], b[SIDE * SIDE], c[MOST_ROWS * SIDE];

static void check(int rows)
{
    product(rows, SIDE, a, b, c);
    for (int cell = 0; cell < MOST_ROWS * SIDE; cell++) {
        int row = cell / SIDE;
        volatile double sum = 0;
        for (int k = 0; k < SIDE && row < rows; k++)
            sum += a[row * SIDE + k] * b[k * SIDE + cell % SIDE];
        if (c[cell] != -sum)
            abort();
        c[cell] = 0;
    }
}

int main(void)
{
    for (int i = 0; i < MOST_ROWS * SIDE; i++)
        a[i] = b[i % (SIDE * SIDE)] = i % 11;
    for (int rows = 1023; rows < 1034; rows++)
        check(rows);
    check(MOST_ROWS);
}
