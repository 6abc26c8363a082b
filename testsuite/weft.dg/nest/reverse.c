/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reversal alone.  The arrays with names start their objects, so a pointer that stood before the
   first element, to be used with a positive offset, would tell GCC that it points elsewhere. */
/* { dg-do trial } */
/* { dg-weft "passes=reverse force" } */
#include "trial.h"

double table[80][80], line[80];

void backward(int n, int m, double *a, const double *b)
{
    for (int i = n - 1; i >= 0; i--) /* { dg-optimized "weft-reverse: reversed loop i" } */
        a[i] += b[i] * m;
}

void global(int n, int m, double *a)
{
    for (int i = n; i > 0; i--) /* { dg-optimized "weft-reverse" } */
        line[i - 1] += a[n - i] * m;
    print_doubles("line", line, 80);
}

void global_rows(int n, int m, double a[n][m])
{
    for (int i = n - 1; i >= 0; i--)
        for (int j = m - 1; j >= 0; j--) /* { dg-optimized "weft-reverse" } */
            table[i][j] += a[i][j];
    print_doubles("table", table[0], 80 * 80);
}

void recurrence(int n, int m, double *a)
{
    for (int i = n - 2; i >= 0; i--) /* { dg-bogus "reversed" } */
        a[i] += a[i + 1] * m;
}

void last_store_wins(int n, int m, double *a, double *last)
{
    for (int i = n - 1; i >= 0; i--) /* { dg-bogus "reversed" } */
        *last = a[i] *= m;
}

int main(void)
{
    TRY(backward, "double n const n");
    TRY(global, "double const n");
    TRY(global_rows, "double const nm");
    TRY_ORIGINAL(recurrence, "double n");
    TRY_ORIGINAL(last_store_wins, "double n 1");
}
