/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrays of small structs. */
#include "spelling.h"

#include <stdlib.h>

const enum arithmetic arithmetic = OTHER_ELEMENTS;

typedef struct {
    float r, g, b;
} color;

static inline color add(color x, color y)
{
    return (color){x.r + y.r, x.g + y.g, x.b + y.b};
}

static inline color modulate(color x, color y)
{
    return (color){x.r * y.r, x.g * y.g, x.b * y.b};
}

void multiply(int n, const color *a, const color *b, color *c)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] = add(c[i * n + j], modulate(a[i * n + k], b[k * n + j]));
}

void convolve(int n, int m, const color *in, const color *w, color *out)
{
    int width = n + m - 1;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    out[i * n + j] =
                        add(out[i * n + j], modulate(in[(i + p) * width + j + q], w[p * m + q]));
}

void relax(int n, int steps, color *u, color *v)
{
    const color quarter = {0.25F, 0.25F, 0.25F};
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i * n + j] = modulate(quarter, add(add(u[(i - 1) * n + j], u[(i + 1) * n + j]),
                                                     add(u[i * n + j - 1], u[i * n + j + 1])));
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i * n + j] = v[i * n + j];
    }
}

static color shade(float level)
{
    return (color){level, level * level, 2 - level};
}

static double brightness(color x)
{
    return (double)x.r + x.g + x.b;
}

void run(const struct task *task)
{
    color *m[MATRICES];
    for (int x = 0; x < MATRICES; x++)
        m[x] = calloc(task->side[x], task->side[x] * sizeof *m[x]);
    EACH_CELL(task, m[x][i * side + j] = shade((float)*cell));
    TIME_WITH_SIZES(task, m);
    EACH_CELL(task, *cell = brightness(m[x][i * side + j]));
    for (int x = 0; x < MATRICES; x++)
        free(m[x]);
}
