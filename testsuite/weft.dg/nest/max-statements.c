/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-weft "passes=interchange force max-statements=2" } */

void two(int n, double a[n][n], double b[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i++) {
            a[i][j] *= 3;
            b[i][j] *= 5;
        }
}

void three(int n, double a[n][n], double b[n][n], double c[n][n])
{
    for (int j = 0; j < n; j++) /* { dg-missed "more than 2 assignments; raise max-statements" } */
        for (int i = 0; i < n; i++)
            a[i][j] = b[i][j] = c[i][j] = 3;
}
