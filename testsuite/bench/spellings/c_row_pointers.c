/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrays of pointers to rows that were allocated one by one. */
#include "spelling.h"

#include <stdlib.h>

void multiply(int n, double **a, double **b, double **c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * b[k][j];
}

void convolve(int n, int m, double **in, double **w, double **out)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    out[i][j] += in[i + p][j + q] * w[p][q];
}

void relax(int n, int steps, double **u, double **v)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i][j] = v[i][j];
    }
}

void run(const struct task *task)
{
    double **m[MATRICES];
    for (int x = 0; x < MATRICES; x++) {
        m[x] = calloc(task->side[x], sizeof *m[x]);
        for (int i = 0; i < task->side[x]; i++)
            m[x][i] = calloc(task->side[x], sizeof(double));
    }
    EACH_CELL(task, m[x][i][j] = *cell);
    TIME_WITH_SIZES(task, m);
    EACH_CELL(task, *cell = m[x][i][j]);
    for (int x = 0; x < MATRICES; x++) {
        for (int i = 0; i < task->side[x]; i++)
            free(m[x][i]);
        free(m[x]);
    }
}
