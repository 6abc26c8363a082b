/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sizes and pointers in global variables. */
#include "spelling.h"

int n, taps, steps;
double *a, *b, *c;

void multiply(void)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

void convolve(void)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < taps; p++)
                for (int q = 0; q < taps; q++)
                    c[i * n + j] += a[(i + p) * (n + taps - 1) + j + q] * b[p * taps + q];
}

void relax(void)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                b[i * n + j] = 0.25 * (a[(i - 1) * n + j] + a[(i + 1) * n + j] + a[i * n + j - 1] +
                                       a[i * n + j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                a[i * n + j] = b[i * n + j];
    }
}

void run(const struct task *task)
{
    n = task->n;
    taps = steps = task->m;
    a = task->data[0];
    b = task->data[1];
    c = task->data[2];
    TIME(task, multiply(), convolve(), relax());
}
