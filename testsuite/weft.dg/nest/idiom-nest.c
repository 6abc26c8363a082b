/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A whole nest becomes one call. */
/* { dg-do trial } */
/* { dg-weft "passes=idiom,collapse force" } */
#include "trial.h"

void clear(int n, int m, double a[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-collapse" } { dg-optimized "weft-idiom: .*memset" } */
        for (int j = 0; j < m; j++)
            a[i][j] = 0;
}

void copy(int n, int m, float *b, const float *a)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-collapse" } { dg-optimized "weft-idiom: .*memcpy" } */
        for (int j = 0; j < m; j++)
            b[i * m + j] = a[i * m + j];
}

void scroll_up(int n, int m, double a[n][m])
{
    for (int i = 1; i < n; i++)
        for (int j = 0; j < m; j++)
            a[i - 1][j] = a[i][j];
}

void repeat_first_row(int n, int m, double a[n][m])
{
    for (int i = 1; i < n; i++) /* { dg-bogus "weft-idiom" } */
        for (int j = 0; j < m; j++)
            a[i][j] = a[i - 1][j];
}

int main(void)
{
    TRY(clear, "double nm");
    TRY(copy, "float nm const nm");
    TRY(scroll_up, "double nm");
    TRY(repeat_first_row, "double nm");
}
