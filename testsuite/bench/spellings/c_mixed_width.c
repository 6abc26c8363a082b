/* SPDX-License-Identifier: GPL-3.0-or-later */
/* 8-bit inputs summed in 32 bits. */
#include "spelling.h"

#include <stdint.h>
#include <stdlib.h>

const enum arithmetic arithmetic = OTHER_ELEMENTS;

void multiply(int n, const uint8_t *a, const uint8_t *b, int32_t *c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * b[k * n + j];
}

void convolve(int n, int m, const uint8_t *in, const uint8_t *w, int32_t *out)
{
    int width = n + m - 1;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    out[i * n + j] += in[(i + p) * width + j + q] * w[p * m + q];
}

void relax(int n, int steps, uint8_t *u, uint8_t *v)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i * n + j] = (u[(i - 1) * n + j] + u[(i + 1) * n + j] + u[i * n + j - 1] +
                                u[i * n + j + 1]) /
                               4;
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i * n + j] = v[i * n + j];
    }
}

void run(const struct task *task)
{
    void *m[MATRICES];
    for (int x = 0; x < MATRICES; x++)
        m[x] = calloc(task->side[x], task->side[x] * sizeof(int32_t));
    uint8_t *bytes[] = {m[0], m[1], m[2]};
    int32_t *sums = m[2];
    EACH_CELL(task, bytes[x][i * side + j] = (uint8_t)(*cell * 160));
    TIME_WITH_SIZES(task, m);
    EACH_CELL(task, *cell = x == 2 ? sums[i * side + j] : bytes[x][i * side + j]);
    for (int x = 0; x < MATRICES; x++)
        free(m[x]);
}
