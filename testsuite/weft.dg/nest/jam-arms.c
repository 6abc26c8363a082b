/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arms that store to one element are one statement, which needs no masked store. */
/* { dg-do trial } */
/* { dg-weft "passes=jam force dump=nest" } */
#include "trial.h"

void three_ways(int n, int m, double b[n][m], double a[n][m], const double *low)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-jam" } */
            if (a[i][j] < low[i])
                b[i][j] = a[i][j] * 2;
            else if (a[i][j] > 0.5)
                b[i][j] = a[i][j] - low[i];
            else
                b[i][j] = low[i] + 1;
}

/* Some elements are not stored to, and others twice. */
void not_all(int n, int m, double b[n][m], double a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) {
            if (a[i][j] < 0)
                b[i][j] = a[i][j] * 2;
            if (a[i][j] < -0.5)
                b[i][j] += 3;
        }
}

/* The first arm changes what the condition has read. */
void in_place(int n, int m, double a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 1; j < m; j++)
            if (a[i][j] < 0)
                a[i][j] = a[i][j - 1] + 1;
            else
                a[i][j] = a[i][j] - 2;
}

int main(void)
{
    TRY(three_ways, "double nm const nm const n");
    TRY_EITHER(not_all, "double nm const nm");
    TRY_EITHER(in_place, "double nm");
}

/* { dg-final { scan-weft-dump {Function three_ways [^;]*;; [^;]*Before:[^S]*S0: b\[i\]\[j\] = select\(} } } */
