/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An index that is carried from one iteration to the next. */
#include "spelling.h"

void multiply(int n, const double *a, const double *b, double *c)
{
    int at = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < n; k++)
                sum += a[i * n + k] * b[k * n + j];
            c[at++] = sum;
        }
}

void convolve(int n, int m, const double *in, const double *w, double *out)
{
    int width = n + m - 1, at = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            int tap = 0;
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    sum += in[(i + p) * width + j + q] * w[tap++];
            out[at++] = sum;
        }
}

void relax(int n, int steps, double *u, double *v)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1, at = n + 1; i < n - 1; i++, at += 2)
            for (int j = 1; j < n - 1; j++, at++)
                v[at] = 0.25 * (u[at - n] + u[at + n] + u[at - 1] + u[at + 1]);
        for (int i = 1, at = n + 1; i < n - 1; i++, at += 2)
            for (int j = 1; j < n - 1; j++, at++)
                u[at] = v[at];
    }
}

void run(const struct task *task)
{
    TIME_WITH_SIZES(task, task->data);
}
