/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scalars that are private, reduced, carried, or wanted after the nest. */
/* { dg-do trial } */
/* { dg-weft "passes=default force" } */
/* { dg-variant "passes=distribute,interchange,tile tile-size=5" } */
#include "trial.h"

void private_sum(int n, int m, double c[n][m], double a[n][n], double b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) {
            double s = 0;
            for (int k = 0; k < n; k++)
                s += a[i][k] * b[k][j];
            c[i][j] = s > 0 ? s : c[i][j] / 2;
        }
}

void live_afterward(int n, int m, double *y, double a[n][m], double *results)
{
    int i = -1, j = -2;
    double s = -3;
    for (j = 0; j < m; j++) {
        s = 0;
        for (i = 0; i < n; i++)
            s += a[i][j];
        y[j] = s;
    }
    results[0] = s;
    results[1] = i;
    results[2] = j;
}

void integer_reductions(int n, int m, unsigned a[n][m], unsigned *results)
{
    unsigned sum = 0, most = 0, parity = 0;
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            sum += a[i][j];
            most = a[i][j] > most ? a[i][j] : most;
            parity ^= a[i][j];
        }
    results[0] = sum;
    results[1] = most;
    results[2] = parity;
}

/* Partial sums in another order would overflow, which the source's never do. */
void signed_sum(int n, int m, unsigned a[n][m], unsigned *result)
{
    int sum = 0;
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            sum += (i & 1 ? -1 : 1) * (i + 1 < n || i & 1 ? 2000000000 : 0) + (int)(a[i][j] & 255);
    *result = sum;
}

void carried(int n, int m, float b[n][m], float a[n][m])
{
    for (int j = 0; j < m; j++) {
        float last = 0, before = 0;
        for (int i = 0; i < n; i++) {
            b[i][j] = a[i][j] + last / 2 - before / 4;
            before = last;
            last = b[i][j];
        }
    }
}

void last_found(int n, int m, double a[n][m], double *result)
{
    int where = -1;
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            if (a[i][j] > 0.9)
                where = i * 100 + j;
    *result = where;
}

void swapped(int n, int m, double a[n][m], double b[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            double t = a[i][j];
            a[i][j] = b[i][j];
            b[i][j] = t;
        }
}

int main(void)
{
    TRY(private_sum, "double nm const nn const nm");
    TRY(live_afterward, "double m const nm 3");
    TRY(integer_reductions, "u32 const nm 3");
    TRY_EITHER(signed_sum, "u32 const nm 1");
    TRY(carried, "float nm const nm");
    TRY_EITHER(last_found, "double const nm 1");
    TRY(swapped, "double nm nm");
}
