/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Distribution alone, with the expansion of scalars that it needs. */
/* { dg-do trial } */
/* { dg-weft "passes=distribute force" } */
#include "trial.h"

void recurrence_apart(int n, int m, double *a, double *b, const double *c)
{
    for (int i = 1; i < n; i++) { /* { dg-optimized "weft-distribute: distributed loop i into 2 loops" } */
        a[i] += a[i - 1];
        b[i] = c[i] * m;
    }
}

void second_goes_first(int n, int m, double *a, double *b, const double *c)
{
    for (int i = 1; i < n; i++) { /* { dg-optimized "weft-distribute" } */
        a[i] = b[i - 1] * m;
        b[i] += c[i];
    }
}

void clear_then_sum(int n, int m, double *sums, double a[n][m])
{
    for (int j = 0; j < m; j++) { /* { dg-optimized "weft-distribute: distributed loop j into 2 loops" } */
        sums[j] = 0;
        for (int i = 0; i < n; i++)
            sums[j] += a[i][j];
    }
}

void expanded_scalar(int n, int m, double *means, double a[n][m])
{
    for (int j = 0; j < m; j++) { /* { dg-optimized "weft-distribute" } */
        double s = 0;
        for (int i = 0; i < n; i++)
            s += a[i][j];
        means[j] = s / 3;
    }
}

void cycle(int n, int m, double *a, double *b)
{
    for (int i = 1; i < n; i++) { /* { dg-missed "weft-distribute: not distributed: .* cycle" } */
        a[i] += b[i - 1];
        b[i] -= a[i] * m;
    }
}

int main(void)
{
    TRY(recurrence_apart, "double n n const n");
    TRY(second_goes_first, "double n n const n");
    TRY(clear_then_sum, "double m const nm");
    TRY(expanded_scalar, "double m const nm");
    TRY_ORIGINAL(cycle, "double n n");
}

/* { dg-final { scan-weft-dump {After:\n *for [^\n]*\n *S1: b[^\n]*\n[^\n]*\n *for [^\n]*\n *S0: a} } } */
