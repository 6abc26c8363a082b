/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Without skewing, a dependence to the upper right forbids tiles along j. */
/* { dg-do trial } */
/* { dg-weft "passes=tile force tile-size=4" } */
#include "trial.h"

void upper_right(int n, int m, double a[n][m])
{
    for (int i = 1; i < n; i++) /* { dg-missed {weft-tile: not tiled: a.* must be written before a.* is read} } */
        for (int j = 0; j < m - 1; j++) /* { dg-bogus "tiled loop j" } */
            a[i][j] += a[i - 1][j + 1];
}

void real_sum(int n, int m, double a[n][m], double *result)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            sum += a[i][j];
    *result = sum;
}

void transposed_in_place(int n, int m, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            a[i][j] += a[j][i] * m;
}

int main(void)
{
    TRY_EITHER(upper_right, "double nm");
    TRY_EITHER(real_sum, "double const nm 1");
    TRY_EITHER(transposed_in_place, "double nn");
}
