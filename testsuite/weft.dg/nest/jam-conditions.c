/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Conditions on the data stay inside the lanes.  A lane that is switched off may not store, read
   unmapped memory, divide by zero or raise an exception. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force unroll-factor=2" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include <math.h>

#include "trial.h"

void selected(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++)
            y[j] += a[i][j] > 0 ? a[i][j] : fabs(a[i][j]) / 2;
}

void extremes(int n, int m, float *low, float *high, float a[n][m])
{
    for (int j = 0; j < m; j++) { /* { dg-optimized "weft-jam" } */
        float least = 1, most = -1;
        for (int i = 0; i < n; i++) {
            least = a[i][j] < least ? a[i][j] : least;
            if (a[i][j] > most)
                most = a[i][j];
        }
        low[j] = least;
        high[j] = most;
    }
}

void integer_quotient(int n, int m, unsigned *y, unsigned a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++)
            if (a[i][j] & 3)
                y[j] += 1000 / (a[i][j] & 3);
}

void real_quotient(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++) {
            double whole = (int)(a[i][j] * 2);
            if (whole != 0)
                y[j] += 1 / whole;
        }
}

void no_overflow(int n, int m, float *y, float a[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++)
            if (a[i][j] > 2)
                y[j] += a[i][j] * 3e38F * 3e38F + (float)(int)(a[i][j] * 1e30F);
}

/* The condition never holds: Y is read-only, and B has a single element. */
void untouched(int n, int m, double *y, double a[n][m], double b[n][m])
{
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
        for (int i = 0; i < n; i++)
            if (a[i][j] > 2)
                y[j] += b[i][j];
}

int main(void)
{
    TRY(selected, "double m const nm");
    TRY(extremes, "float m m const nm");
    TRY(integer_quotient, "u32 m const nm");
    TRY(real_quotient, "double m const nm");
    TRY_AT(no_overflow, "float m const nm", NEW_VERSION, 37, 67);
    TRY_AT(untouched, "double const m const nm 1", EITHER_VERSION, 37, 67);
}
