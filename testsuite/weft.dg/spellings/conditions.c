/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Switches, assertions, and tests that govern whole loops. */
/* { dg-do trial } */
/* { dg-weft "force disable=normalize" } */
#include <assert.h>
#include <math.h>

#include "trial.h"

void by_kind(int n, int m, double *y, const double *a, const unsigned char *kind)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            switch (kind[i] & 15) {
            case 0:
            case 9:
                y[j] += a[i * m + j];
                break;
            case 2:
            case 3:
            case 4:
                y[j] *= a[i * m + j];
                /* fall through */
            case 7:
                y[j] -= 1;
                break;
            default:
                y[j] /= 2;
            }
}

__attribute__((noipa)) static void scale(int n, int m, double *y, const double *a, double beta)
{
    for (int i = 0; i < n; i++) {
        if (beta == 0)
            for (int j = 0; j < m; j++)
                y[i * m + j] = a[j];
        else if (beta != 1)
            for (int j = 0; j < m; j++)
                y[i * m + j] *= beta;
        for (int j = 0; j < m; j++)
            y[i * m + j] += pow(a[j], 2);
    }
}

void scaled(int n, int m, double *y, const double *a)
{
    scale(n, m, y, a, 0);
    scale(n, m, y, a, 1);
    scale(n, m, y, a, 0.5);
}

void asserted(int n, int m, double *y, const double *a)
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-" } */
        for (int i = 0; i < n; i++) {
            assert(i * m + j < n * m);
            y[j] += a[i * m + j];
        }
}

/* The test would need a counter that does not wrap around, so it is computed as it stands. */
void narrow_test(int n, int m, double *y, const double *a)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            if ((unsigned char)(9 * i + j) < 100)
                y[j] += a[i * m + j];
}

void bound_with_division(int n, int m, double *y, const double *a)
{
    for (int i = 0; i < n; i++)
        for (int k = i; k < n - m / 8; k++)
            y[i] += a[k * n + i];
}

int main(void)
{
    TRY(by_kind, "double m const nm u8 const n");
    TRY(scaled, "double nm const m");
    TRY(asserted, "double m const nm");
    TRY(narrow_test, "double m const nm");
    TRY(bound_with_division, "double n const nn");
}
