/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A matrix in a struct, whose fields are read in the loops. */
#include "spelling.h"

struct matrix {
    int rows, cols;
    double *data;
};

void multiply(const struct matrix *a, const struct matrix *b, struct matrix *c)
{
    for (int i = 0; i < c->rows; i++)
        for (int j = 0; j < c->cols; j++)
            for (int k = 0; k < a->cols; k++)
                c->data[i * c->cols + j] += a->data[i * a->cols + k] * b->data[k * b->cols + j];
}

void convolve(const struct matrix *in, const struct matrix *w, struct matrix *out)
{
    for (int i = 0; i < out->rows; i++)
        for (int j = 0; j < out->cols; j++)
            for (int p = 0; p < w->rows; p++)
                for (int q = 0; q < w->cols; q++)
                    out->data[i * out->cols + j] +=
                        in->data[(i + p) * in->cols + j + q] * w->data[p * w->cols + q];
}

void relax(int steps, struct matrix *u, struct matrix *v)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < u->rows - 1; i++)
            for (int j = 1; j < u->cols - 1; j++)
                v->data[i * v->cols + j] =
                    0.25 * (u->data[(i - 1) * u->cols + j] + u->data[(i + 1) * u->cols + j] +
                            u->data[i * u->cols + j - 1] + u->data[i * u->cols + j + 1]);
        for (int i = 1; i < u->rows - 1; i++)
            for (int j = 1; j < u->cols - 1; j++)
                u->data[i * u->cols + j] = v->data[i * v->cols + j];
    }
}

void run(const struct task *task)
{
    struct matrix m[MATRICES];
    for (int x = 0; x < MATRICES; x++)
        m[x] = (struct matrix){task->side[x], task->side[x], task->data[x]};
    TIME(task, multiply(&m[0], &m[1], &m[2]), convolve(&m[0], &m[1], &m[2]),
         relax(task->m, &m[0], &m[1]));
}
