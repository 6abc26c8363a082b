/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counters narrower than int. */
#include "spelling.h"

#include <stdint.h>

void multiply(uint16_t n, const double *a, const double *b, double *c)
{
    for (uint16_t i = 0; i < n; i++)
        for (uint16_t j = 0; j < n; j++)
            for (uint16_t k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

void convolve(uint16_t n, uint16_t m, const double *in, const double *w, double *out)
{
    uint16_t width = n + m - 1;
    for (uint16_t i = 0; i < n; i++)
        for (uint16_t j = 0; j < n; j++)
            for (uint16_t p = 0; p < m; p++)
                for (uint16_t q = 0; q < m; q++)
                    out[i * n + j] += in[(i + p) * width + j + q] * w[p * m + q];
}

void relax(uint16_t n, int steps, double *u, double *v)
{
    for (int t = 0; t < steps; t++) {
        for (uint16_t i = 1; i < n - 1; i++)
            for (uint16_t j = 1; j < n - 1; j++)
                v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] +
                                       u[i * n + j + 1]);
        for (uint16_t i = 1; i < n - 1; i++)
            for (uint16_t j = 1; j < n - 1; j++)
                u[i * n + j] = v[i * n + j];
    }
}

void run(const struct task *task)
{
    TIME_WITH_SIZES(task, task->data);
}
