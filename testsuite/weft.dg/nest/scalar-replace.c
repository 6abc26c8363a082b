/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scalar replacement alone: across a loop, and from one iteration to the next. */
/* { dg-do trial } */
/* { dg-weft "passes=scalar-replace force" } */
#include "trial.h"

void accumulator(int n, int m, double *y, double a[n][m], const double *x)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized {weft-scalar-replace: kept y\[i\] in a register across loop j} } */
            y[i] += a[i][j] * x[j];
}

void previous(int n, int m, double *a, const double *b)
{
    for (int i = 1; i < n; i++) /* { dg-optimized "weft-scalar-replace: kept a.* from one iteration of loop i to the next" } */
        a[i] = a[i - 1] * m + b[i];
}

void two_back(int n, int m, float a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 2; j < m; j++) /* { dg-optimized "from one iteration" } */
            a[i][j] += a[i][j - 1] - a[i][j - 2] / 2;
}

void downward(int n, int m, double *a)
{
    for (int i = n - 2; i >= 0; i--) /* { dg-optimized "from one iteration" } */
        a[i] += a[i + 1] * m;
}

/* Row 0 has no iteration, and a[0][-1] does not exist. */
void empty_rows(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i - 1; j++) /* { dg-optimized "across loop j" } */
            a[i][i - 1] += a[i][j] * m;
}

void passes_the_element(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) /* { dg-bogus "kept" } */
            a[i][i] += a[i][j] * m;
}

/* The condition never holds, and FLAGS is read-only. */
void never_stores(int n, int m, double *flags, double a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-bogus "kept flags" } */
            if (a[i][j] > 2)
                flags[i] += 1;
}

void stores_sometimes(int n, int m, double *a)
{
    for (int i = 1; i < n; i++)
        if (a[i] > 0)
            a[i] = a[i - 1] * m;
}

int main(void)
{
    TRY(accumulator, "double n const nm const m");
    TRY(previous, "double n const n");
    TRY(two_back, "float nm");
    TRY(downward, "double n");
    TRY(empty_rows, "double nn");
    TRY_EITHER(passes_the_element, "double nn");
    TRY_EITHER(never_stores, "double const n const nm");
    TRY_EITHER(stores_sometimes, "double n");
}
