/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Index-set splitting alone: at boundary conditions, at a run-time point, and at the diagonal. */
/* { dg-do trial } */
/* { dg-weft "passes=split force" } */
/* { dg-variant "enable=jam" } */
#include "trial.h"

void borders(int n, int m, double *b, const double *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized {weft-split: split loop i into [3-9] ranges} } */
        b[i] = (i > 0 ? a[i - 1] : m) + (i < n - 1 ? a[i + 1] : 0);
}

void anywhere(int n, int m, double *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-split: split loop i into 2 ranges" } */
        if (i < m - 3)
            a[i] *= 3;
        else
            a[i] += 5;
}

void diagonal(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) /* { dg-optimized "weft-split: split loop j into 3 ranges" } */
            a[i][j] = i == j ? m : a[i][j] / 2;
}

void frame(int n, int m, float b[n][m], float a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-split" } */
            if (i == 0 || j == 0 || i == n - 1 || j == m - 1)
                b[i][j] = 0;
            else
                b[i][j] = a[i - 1][j - 1] + a[i + 1][j + 1];
}

/* Negative weights make d[i][k] really change as j passes k. */
void shortest_paths(int n, int m, float d[n][n])
{
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++) { /* { dg-optimized "weft-split" } */
                float via = d[i][k] + d[k][j];
                d[i][j] = via < d[i][j] ? via : d[i][j];
            }
}

void by_data(int n, int m, double *a)
{
    for (int i = 0; i < n; i++) /* { dg-bogus "weft-split: split" } */
        if (a[i] < 0)
            a[i] = m;
}

int main(void)
{
    TRY(borders, "double n const n");
    TRY(anywhere, "double n");
    TRY(diagonal, "double nn");
    TRY(frame, "float nm const nm");
    TRY(shortest_paths, "float nn");
    TRY_EITHER(by_data, "double n");
}
