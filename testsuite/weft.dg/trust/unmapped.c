/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loads that the source never makes must not be made: by the guard, by a vector, or early. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-mavx2 -mfma" { target avx2 } } */
/* { dg-variant "-march=skylake-avx512 -mprefer-vector-width=512" { target avx512 } } */
#include <stddef.h>

#include "trial.h"

struct matrix {
    long stride;
    double *values;
};

__attribute__((noipa)) void add_if(int n, int m, double *y, const struct matrix *a, int wanted)
{
    for (int j = 0; j < m; j++) {
        y[j] *= 3;
        for (int i = 0; i < n; i++)
            if (wanted)
                y[j] += a->values[i * a->stride + j];
    }
}

void null_unless_used(int n, int m, double *y, double *a)
{
    add_if(0, m, y, NULL, 1);
    add_if(n, 0, NULL, NULL, 1);
    add_if(n, m, y, NULL, 0);
    add_if(n, m, y, &(struct matrix){m, a}, 1);
}

/* The last odd element would lie past the array. */
__attribute__((noipa)) void sum_evens(int n, int m, float *y, const float *a)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            y[j] += a[2 * (i * m + j)];
}

void last_field(int n, int m, float *y, const float *a)
{
    sum_evens(n, m, y, a + 1);
}

void mirrored(int n, int m, float *y, float a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            y[j] += a[i][m - 1 - j];
}

void transposed(int n, int m, float b[m][n], float a[n][m])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            b[j][i] = a[i][j];
}

void clamped(int n, int m, double b[n][m], double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i][j] = a[i > 0 ? i - 1 : 0][j] + a[i][j + 1 < m ? j + 1 : j];
}

int main(void)
{
    TRY_EITHER(null_unless_used, "double m const nm");
    TRY(last_field, "float m const nm2");
    TRY(mirrored, "float m const nm");
    TRY(transposed, "float mn const nm");
    TRY_EITHER(clamped, "double nm const nm");
}
