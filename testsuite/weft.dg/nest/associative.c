/* SPDX-License-Identifier: GPL-3.0-or-later */
/* -fassociative-math lets a sum be reordered.  Its terms are whole, so the bits still agree. */
/* { dg-do trial } */
/* { dg-options "-O3 -fassociative-math -fno-signed-zeros -fno-trapping-math" } */
/* { dg-weft "passes=interchange force" } */
#include "trial.h"

void total(int n, int m, unsigned char a[n][m], double *result)
{
    double sum = 0;
    for (int j = 0; j < m; j++) /* { dg-optimized "weft-interchange" } */
        for (int i = 0; i < n; i++)
            sum += a[i][j];
    *result = sum;
}

void running_total(int n, int m, unsigned char a[n][m], double b[n][m])
{
    double sum = 0;
    for (int j = 0; j < m; j++) /* { dg-bogus "interchanged loops" } */
        for (int i = 0; i < n; i++)
            b[i][j] = sum += a[i][j];
}

int main(void)
{
    TRY(total, "u8 const nm double 1");
    TRY_ORIGINAL(running_total, "u8 const nm double nm");
}
