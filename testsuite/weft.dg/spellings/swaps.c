/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Time loops that swap two pointers, for odd and even numbers of steps. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-march=native" { target native } } */
#include "trial.h"

static void sweep(int n, int m, int t, const double *u, double *v)
{
    for (int i = 1; i < n - 1; i++)
        for (int j = 1; j < m - 1; j++)
            v[i * m + j] = (u[(i - 1) * m + j] + u[(i + 1) * m + j] + u[i * m + j + 1] + t) / 4;
}

void relax(int n, int m, double *u, double *v, double *result)
{
    for (int t = 0; t < (n + m) / 3; t++) { /* { dg-optimized "weft-tile" } */
        sweep(n, m, t, u, v);
        double *old = u;
        u = v;
        v = old;
    }
    *result = n > 0 && m > 0 ? u[n * m - 1] - 2 * v[0] : 0;
}

void with_scalars(int n, int m, double *u, double *v, double *sums)
{
    double total = 0;
    for (int t = 0; t < n; t++) {
        double sum = 0;
        for (int j = 1; j < m; j++) {
            v[j] = (u[j - 1] + u[j]) / 2;
            sum += v[j];
        }
        sums[t] = total += sum;
        double *old = u;
        u = v;
        v = old;
    }
}

void bound_behind_pointer(int n, int m, unsigned *u, unsigned *v)
{
    for (int t = 0; t < n && m > 8; t++) {
        for (unsigned j = 1; j < u[0] % 8; j++)
            v[j] += u[j];
        unsigned *old = u;
        u = v;
        v = old;
    }
}

int main(void)
{
    TRY(relax, "double nm nm 1");
    TRY(with_scalars, "double m m n");
    TRY_AT(with_scalars, "double m m n", NEW_VERSION, 6, 50);
    TRY_EITHER(bound_behind_pointer, "u32 m m");
}
