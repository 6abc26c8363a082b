/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Time tiling of stencils in one to three dimensions: two arrays, copied back, and in place. */
/* { dg-do trial } */
/* { dg-weft "passes=skew,tile force tile-size=4" } */
/* { dg-variant "enable=jam,scalar-replace tile-size=8" } */
#include "trial.h"

void line(int n, int steps, double *a, double *b)
{
    for (int t = 0; t < steps; t++) { /* { dg-optimized "weft-skew: .*against loop t, to tile time" "" { target *-*-* } .+1 } */
        for (int i = 1; i < n - 1; i++)
            b[i] = (a[i - 1] + a[i] + a[i + 1]) / 3;
        for (int i = 1; i < n - 1; i++)
            a[i] = (b[i - 1] + b[i] + b[i + 1]) / 3;
    }
}

void plane_copied_back(int n, int m, double a[n][m], double b[n][m])
{
    for (int t = 0; t < n; t++) { /* { dg-optimized "to tile time" "" { target *-*-* } .+1 } */
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < m - 1; j++)
                b[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i][j + 1] + a[i + 1][j]) / 4;
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < m - 1; j++)
                a[i][j] = b[i][j];
    }
}

void plane_in_place(int n, int m, float a[n][m])
{
    for (int t = 0; t < n; t++) /* { dg-optimized "to tile time" "" { target *-*-* } .+1 } */
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < m - 1; j++)
                a[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i][j + 1] + a[i + 1][j]) / 4;
}

void space(int n, int m, float a[n][9][m], float b[n][9][m])
{
    for (int t = 0; t < n / 4; t++) { /* { dg-optimized "to tile time" "" { target *-*-* } .+1 } */
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < 8; j++)
                for (int k = 1; k < m - 1; k++)
                    b[i][j][k] = (a[i - 1][j][k] + a[i][j + 1][k] + a[i][j][k - 1]) / 3;
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < 8; j++)
                for (int k = 1; k < m - 1; k++)
                    a[i][j][k] = (b[i - 1][j][k] + b[i][j + 1][k] + b[i][j][k + 1]) / 3;
    }
}

/* The first element depends on the last, which no skew can follow. */
void periodic(int n, int steps, double *a)
{
    for (int t = 0; t < steps; t++) /* { dg-bogus "to tile time" "" { target *-*-* } .+1 } */
        for (int i = 0; i < n; i++)
            a[i] = (a[i] + (i > 0 ? a[i - 1] : a[n - 1])) / 2;
}

int main(void)
{
    TRY(line, "double n n");
    TRY(plane_copied_back, "double nm nm");
    TRY(plane_in_place, "float nm");
    TRY(space, "float n9m n9m");
    TRY_EITHER(periodic, "double n");
}
