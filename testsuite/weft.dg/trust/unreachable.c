/* SPDX-License-Identifier: GPL-3.0-or-later */
/* __builtin_unreachable as an assumption, before a nest and inside it. */
/* { dg-do trial } */
/* { dg-weft "force" } */
#include "trial.h"

void before(int n, int m, double a[n][m])
{
    if (n < 0 || m < 0 || m > 71)
        __builtin_unreachable();
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            a[i][j] *= 3;
}

void inside(int n, int m, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            if (i > 66 || a[i][j] > 1)
                __builtin_unreachable();
            a[i][j] *= 3;
        }
}

/* It holds only if the loop runs, and says nothing of the store before it. */
void only_if_reached(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) {
        y[j] = 1;
        for (int i = 40; i < n; i++) {
            if (m < 30)
                __builtin_unreachable();
            y[j] += a[i][j];
        }
    }
}

int main(void)
{
    TRY(before, "double nm");
    TRY_EITHER(inside, "double nm");
    TRY_EITHER(only_if_reached, "double m const nm");
}
