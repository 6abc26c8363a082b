/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Leading dimensions that differ from the width. */
#include "spelling.h"

#include <stdlib.h>

void multiply(int n, const double *a, int lda, const double *b, int ldb, double *c, int ldc)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * ldc + j] += a[i * lda + k] * b[k * ldb + j];
}

void convolve(int n, int m, const double *in, int ldi, const double *w, int ldw, double *out,
              int ldo)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    out[i * ldo + j] += in[(i + p) * ldi + j + q] * w[p * ldw + q];
}

void relax(int n, int steps, double *u, int ldu, double *v, int ldv)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i * ldv + j] = 0.25 * (u[(i - 1) * ldu + j] + u[(i + 1) * ldu + j] +
                                         u[i * ldu + j - 1] + u[i * ldu + j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i * ldu + j] = v[i * ldv + j];
    }
}

void run(const struct task *task)
{
    enum { PADDING = 6 };
    double *m[MATRICES];
    int ld[MATRICES];
    for (int x = 0; x < MATRICES; x++) {
        ld[x] = task->side[x] + PADDING;
        m[x] = calloc(task->side[x], ld[x] * sizeof(double));
    }
    EACH_CELL(task, m[x][i * ld[x] + j] = *cell);
    TIME(task, multiply(task->n, m[0], ld[0], m[1], ld[1], m[2], ld[2]),
         convolve(task->n, task->m, m[0], ld[0], m[1], ld[1], m[2], ld[2]),
         relax(task->n, task->m, m[0], ld[0], m[1], ld[1]));
    EACH_CELL(task, *cell = m[x][i * ld[x] + j]);
    for (int x = 0; x < MATRICES; x++)
        free(m[x]);
}
