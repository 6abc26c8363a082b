/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loops that count down with while (k--). */
#include "spelling.h"

const enum arithmetic arithmetic = OTHER_ORDER;

void multiply(int n, const double *a, const double *b, double *c)
{
    for (int i = n; i--;)
        for (int j = n; j--;) {
            int k = n;
            while (k--)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
        }
}

void convolve(int n, int m, const double *in, const double *w, double *out)
{
    int width = n + m - 1;
    for (int i = n; i--;)
        for (int j = n; j--;)
            for (int p = m; p--;) {
                int q = m;
                while (q--)
                    out[i * n + j] += in[(i + p) * width + j + q] * w[p * m + q];
            }
}

void relax(int n, int steps, double *u, double *v)
{
    while (steps--) {
        for (int i = n - 1; --i;)
            for (int j = n - 1; --j;)
                v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] +
                                       u[i * n + j + 1]);
        for (int i = n - 1; --i;)
            for (int j = n - 1; --j;)
                u[i * n + j] = v[i * n + j];
    }
}

void run(const struct task *task)
{
    TIME_WITH_SIZES(task, task->data);
}
