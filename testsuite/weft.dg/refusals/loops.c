/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loops whose iterations cannot be listed before they run. */
/* { dg-weft "disable=normalize" } */
#include <assert.h>

void early_exit(int n, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) { /* { dg-missed "can be left early" } */
            a[j][i] *= 2;
            if (a[j][i] < 0)
                break;
        }
}

void bound_from_data(int n, double a[n][n], const int *lengths)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < lengths[i]; j++) /* { dg-missed "depends on 'lengths'" } */
            a[j][i] *= 2;
}

void skipped(int n, double a[n][n], const double *x)
{
    for (int i = 0; i < n; i++)
        if (x[i] != 0)
            for (int j = 0; j < n; j++) /* { dg-missed "whether this loop runs depends on 'x'" } */
                a[j][i] *= x[i];
}

void checked_data(int n, double a[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            assert(a[j][i] > 0); /* { dg-missed "check of 'a' cannot be made" } */
            a[j][i] *= 2;
        }
}

void two_entries(int n, double a[n][n], const int *x)
{
    for (int i = 0; i < n; i++) { /* { dg-missed "cycle of gotos" } */
        for (int j = 0; j < n; j++)
            a[j][i] += 1;
        if (x[i])
            goto middle;
        do {
            a[i][0] *= 2;
        middle:
            a[i][1] += a[i][0];
        } while (a[i][1] < 9);
    }
}

#define EACH(i) for (int i = 0; i < n; i++)
#define EACH3(i, j, k) EACH(i) EACH(j) EACH(k)

void deep(int n, double *a)
{
    EACH3(p, q, r)
    {
        EACH3(s, t, u)
        {
            EACH3(v, w, x)
            {
                a[p + x] += q + r + s + t + u + v + w;
            }
        }
    }
}
/* { dg-missed "more than 8 loops deep" "" { target *-*-* } 0 } */
