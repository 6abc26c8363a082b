/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inclusive upper bounds. */
#include "spelling.h"

void multiply(int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i <= n - 1; i++)
        for (int j = 0; j <= n - 1; j++)
            for (int k = 0; k <= n - 1; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

void convolve(int n, int m, const double *in, const double *w, double *out)
{
    int width = n + m - 1;
    for (int i = 0; i <= n - 1; i++)
        for (int j = 0; j <= n - 1; j++)
            for (int p = 0; p <= m - 1; p++)
                for (int q = 0; q <= m - 1; q++)
                    out[i * n + j] += in[(i + p) * width + j + q] * w[p * m + q];
}

void relax(int n, int steps, double *u, double *v)
{
    for (int t = 1; t <= steps; t++) {
        for (int i = 1; i <= n - 2; i++)
            for (int j = 1; j <= n - 2; j++)
                v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] +
                                       u[i * n + j + 1]);
        for (int i = 1; i <= n - 2; i++)
            for (int j = 1; j <= n - 2; j++)
                u[i * n + j] = v[i * n + j];
    }
}

void run(const struct task *task)
{
    TIME_WITH_SIZES(task, task->data);
}
