/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tiles alone run only once one array outgrows the cache, however many iterations there are. */
/* { dg-do trial { target x86_64 } } */
/* { dg-options "-O3 -mavx2" { target avx2 } } */
/* { dg-weft "passes=tile l1-size=32 l2-size=512" } */
#include "trial.h"

void update(int n, int m, double c[n][n], double a[n][m], double b[m][n])
{
    for (int i = 0; i < n; i++)
        for (int k = 0; k < m; k++)
            for (int j = 0; j < n; j++)
                c[i][j] += a[i][k] * b[k][j];
}

int main(void)
{
    TRY_AT(update, "double nn const nm const nm", ORIGINAL, 60, 60);
    TRY_AT(update, "double nn const nm const nm", NEW_VERSION, 200, 200);
}
