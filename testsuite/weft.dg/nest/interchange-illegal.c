/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The other order would be faster, and wrong. */
/* { dg-do trial } */
/* { dg-weft "passes=interchange force" } */
/* { dg-bogus "optimized: weft" "" { target *-*-* } 0 } */
#include "trial.h"

void flow(int n, int m, double a[n][m])
{
    for (int j = 1; j < m; j++) /* { dg-missed {weft-interchange: not interchanged: a.* must be written before a.* is read} } */
        for (int i = 0; i < n - 1; i++)
            a[i][j] += a[i + 1][j - 1];
}

void anti(int n, int m, double a[n][m])
{
    for (int j = 0; j < m - 1; j++) /* { dg-missed {not interchanged: a.* must be read before a.* is written} } */
        for (int i = 1; i < n; i++)
            a[i][j] += a[i - 1][j + 1];
}

void output(int n, int m, double a[n][m], double *last)
{
    for (int j = 0; j < m; j++) /* { dg-missed {not interchanged: last.* must be written before last.* is written} } */
        for (int i = 0; i < n; i++)
            last[i + j] = a[i][j];
}

void real_sum(int n, int m, double a[n][m], double *result)
{
    double sum = 0;
    for (int j = 0; j < m; j++) /* { dg-missed "not interchanged: 'sum' carries a value.*-fassociative-math" } */
        for (int i = 0; i < n; i++)
            sum += a[i][j];
    *result = sum;
}

int main(void)
{
    TRY_ORIGINAL(flow, "double nm");
    TRY_ORIGINAL(anti, "double nm");
    TRY_ORIGINAL(output, "double const nm nm2");
    TRY_ORIGINAL(real_sum, "double const nm 1");
}
