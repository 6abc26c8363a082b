/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where a loop turns out too short for the plan to pay, the original runs. */
/* { dg-do trial { target avx2 } } */
/* { dg-options "-O3 -mavx2" } */
#include "trial.h"

/* GCC vectorizes this order by itself. */
void update(int n, int m, float c[n][n], float a[n][m], float b[m][n])
{
    for (int i = 0; i < n; i++)
        for (int k = 0; k < m; k++)
            for (int j = 0; j < n; j++)
                c[i][j] += a[i][k] * b[k][j];
}

void product(int n, int m, float c[n][n], float a[n][m], float b[m][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < m; k++)
                c[i][j] += a[i][k] * b[k][j];
}

int main(void)
{
    TRY_AT(update, "float nn const nm const nm", ORIGINAL, 200, 2);
    TRY_AT(update, "float nn const nm const nm", NEW_VERSION, 200, 16);
    TRY_AT(product, "float nn const nm const nm", NEW_VERSION, 200, 2);
}
