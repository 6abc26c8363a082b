/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A local array that fusion makes needless becomes a scalar; one that is still needed stays. */
/* { dg-do trial } */
/* { dg-weft "passes=fuse force" } */
/* { dg-variant "passes=default" } */
#include "trial.h"

enum { MOST = 100 };

void needless(int n, int m, double *a, double *b)
{
    double t[MOST];
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-fuse: contracted the temporary array 't'" } */
        t[i] = a[i] * m;
    for (int i = 0; i < n; i++)
        b[i] += t[i] * t[i];
}

void needless_of_variable_length(int n, int m, double *a, double *b)
{
    double t[n + 1];
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-fuse: contracted the temporary array 't'" } */
        t[i] = a[i] * m;
    for (int i = 0; i < n; i++)
        b[i] += t[i] * t[i];
}

void read_afterward(int n, int m, double *a, double *b)
{
    double t[MOST];
    for (int i = 0; i < n; i++) /* { dg-bogus "contracted" } */
        t[i] = a[i] * m;
    for (int i = 0; i < n; i++)
        b[i] += t[i];
    if (n > 0)
        b[0] = t[n / 2];
}

void escapes(int n, int m, double *a, double *b)
{
    double t[MOST];
    for (int i = 0; i < n; i++) /* { dg-bogus "contracted" } */
        t[i] = a[i] * m;
    for (int i = 0; i < n; i++)
        b[i] += t[i];
    print_doubles("t", t, n);
}

void read_behind(int n, int m, double *a, double *b)
{
    double t[MOST];
    for (int i = 0; i < n; i++)
        t[i] = a[i] * m;
    for (int i = 1; i < n; i++)
        b[i] += t[i] * t[i - 1];
}

int main(void)
{
    TRY(needless, "double const n n");
    TRY(needless_of_variable_length, "double const n n");
    TRY(read_afterward, "double const n n");
    TRY(escapes, "double const n n");
    TRY(read_behind, "double const n n");
}
