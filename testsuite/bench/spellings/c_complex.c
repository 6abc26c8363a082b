/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Complex numbers. */
#include "spelling.h"

#include <complex.h>
#include <stdlib.h>

/* Plain GCC 12 fuses these products in spite of -ffp-contract=off, so its bits are no reference. */
const enum arithmetic arithmetic = FUSED_BY_GCC;

void multiply(int n, const double complex *a, const double complex *b, double complex *c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

void convolve(int n, int m, const double complex *in, const double complex *w, double complex *out)
{
    int width = n + m - 1;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    out[i * n + j] += in[(i + p) * width + j + q] * w[p * m + q];
}

void relax(int n, int steps, double complex *u, double complex *v)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] +
                                       u[i * n + j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i * n + j] = v[i * n + j];
    }
}

void run(const struct task *task)
{
    double complex *m[MATRICES];
    for (int x = 0; x < MATRICES; x++)
        m[x] = calloc(task->side[x], task->side[x] * sizeof *m[x]);
    EACH_CELL(task, m[x][i * side + j] = *cell * (1 + *cell * I));
    TIME_WITH_SIZES(task, m);
    EACH_CELL(task, *cell = creal(m[x][i * side + j]) + cimag(m[x][i * side + j]));
    for (int x = 0; x < MATRICES; x++)
        free(m[x]);
}
