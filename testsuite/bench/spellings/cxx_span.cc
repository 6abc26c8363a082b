/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Flat subscripts into std::span. */
#include "spelling.h"

#include <span>

using std::size_t;
using std::span;

void multiply(size_t n, span<const double> a, span<const double> b, span<double> c)
{
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            for (size_t k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

void convolve(size_t n, size_t m, span<const double> in, span<const double> w, span<double> out)
{
    size_t width = n + m - 1;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            for (size_t p = 0; p < m; p++)
                for (size_t q = 0; q < m; q++)
                    out[i * n + j] += in[(i + p) * width + j + q] * w[p * m + q];
}

void relax(size_t n, int steps, span<double> u, span<double> v)
{
    for (int t = 0; t < steps; t++) {
        for (size_t i = 1; i < n - 1; i++)
            for (size_t j = 1; j < n - 1; j++)
                v[i * n + j] = 0.25 * (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] +
                                       u[i * n + j + 1]);
        for (size_t i = 1; i < n - 1; i++)
            for (size_t j = 1; j < n - 1; j++)
                u[i * n + j] = v[i * n + j];
    }
}

void run(const task *task)
{
    span<double> m[MATRICES];
    for (int x = 0; x < MATRICES; x++)
        m[x] = {static_cast<double *>(task->data[x]), size_t(task->side[x]) * task->side[x]};
    TIME_WITH_SIZES(task, m);
}
