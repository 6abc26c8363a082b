/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pointers that walk through the arrays. */
#include "spelling.h"

void multiply(int n, const double *a, const double *b, double *c)
{
    for (int i = 0; i < n; i++, a += n)
        for (int j = 0; j < n; j++) {
            const double *row = a, *column = b + j;
            double sum = 0;
            for (int k = 0; k < n; k++, column += n)
                sum += *row++ * *column;
            *c++ = sum;
        }
}

void convolve(int n, int m, const double *in, const double *w, double *out)
{
    for (int i = 0; i < n; i++, in += m - 1)
        for (int j = 0; j < n; j++, in++) {
            const double *pixel = in, *weight = w;
            double sum = 0;
            for (int p = 0; p < m; p++, pixel += n - 1)
                for (int q = 0; q < m; q++)
                    sum += *pixel++ * *weight++;
            *out++ = sum;
        }
}

void relax(int n, int steps, double *u, double *v)
{
    for (int t = 0; t < steps; t++) {
        double *from = u + n + 1, *to = v + n + 1;
        for (int i = 1; i < n - 1; i++, from += 2, to += 2)
            for (int j = 1; j < n - 1; j++, from++)
                *to++ = 0.25 * (from[-n] + from[n] + from[-1] + from[1]);
        from = v + n + 1;
        to = u + n + 1;
        for (int i = 1; i < n - 1; i++, from += 2, to += 2)
            for (int j = 1; j < n - 1; j++)
                *to++ = *from++;
    }
}

void run(const struct task *task)
{
    TIME_WITH_SIZES(task, task->data);
}
