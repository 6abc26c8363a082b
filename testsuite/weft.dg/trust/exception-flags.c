/* SPDX-License-Identifier: GPL-3.0-or-later */
/* No floating-point exception is raised that the source does not raise: not by an invariant that
   is computed early, nor by the unused lanes of an edge.  The trials compare the flags. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include "trial.h"

/* 1 / m must not be computed if m is 0, nor its integer twin. */
void invariant_quotient(int n, int m, double a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            a[i][j] *= 1.0 / m + 1000 % m;
}

volatile int unknown_zero;

void invariant_under_condition(int n, int m, double *y, double a[n][m])
{
    int zero = unknown_zero;
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            y[j] += a[i][j] > 2 ? 1.0 / zero + m % zero : a[i][j];
}

/* A lane or a buffer padded with zeros would divide by them. */
void reciprocals(int n, int m, float c[n][n], float a[n][m], float b[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < m; k++)
                c[i][j] += a[i][k] / b[j][k];
}

void off_the_diagonal(int n, int m, double a[n][n])
{
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            if (i != j)
                a[i][j] /= i - j;
}

void really_raised(int n, int m, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            a[i][j] /= i + j - 30;
}

int main(void)
{
    TRY(invariant_quotient, "double nm");
    TRY_AT(invariant_under_condition, "double m const nm", NEW_VERSION, 37, 67);
    TRY(reciprocals, "float nn const nm const nm");
    TRY(off_the_diagonal, "double nn");
    TRY(really_raised, "double nm");
}
