/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A batch of stacks of matrices, with four-dimensional flat subscripts. */
#include "spelling.h"

#define AT(side, i, j) (((s * planes + z) * (side) + (i)) * (side) + (j))

void multiply(int images, int planes, int n, const double *a, const double *b, double *c)
{
    for (int s = 0; s < images; s++)
        for (int z = 0; z < planes; z++)
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    for (int k = 0; k < n; k++)
                        c[AT(n, i, j)] += a[AT(n, i, k)] * b[AT(n, k, j)];
}

void convolve(int images, int planes, int n, int m, const double *in, const double *w, double *out)
{
    for (int s = 0; s < images; s++)
        for (int z = 0; z < planes; z++)
            for (int i = 0; i < n; i++)
                for (int j = 0; j < n; j++)
                    for (int p = 0; p < m; p++)
                        for (int q = 0; q < m; q++)
                            out[AT(n, i, j)] += in[AT(n + m - 1, i + p, j + q)] * w[AT(m, p, q)];
}

void relax(int images, int planes, int n, int steps, double *u, double *v)
{
    for (int s = 0; s < images; s++)
        for (int z = 0; z < planes; z++)
            for (int t = 0; t < steps; t++) {
                for (int i = 1; i < n - 1; i++)
                    for (int j = 1; j < n - 1; j++)
                        v[AT(n, i, j)] = 0.25 * (u[AT(n, i - 1, j)] + u[AT(n, i + 1, j)] +
                                                 u[AT(n, i, j - 1)] + u[AT(n, i, j + 1)]);
                for (int i = 1; i < n - 1; i++)
                    for (int j = 1; j < n - 1; j++)
                        u[AT(n, i, j)] = v[AT(n, i, j)];
            }
}

void run(const struct task *task)
{
    void *const *m = task->data;
    TIME(task, multiply(1, 1, task->n, m[0], m[1], m[2]),
         convolve(1, 1, task->n, task->m, m[0], m[1], m[2]),
         relax(1, 1, task->n, task->m, m[0], m[1]));
}
