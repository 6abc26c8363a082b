/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A bound or a base pointer that the nest itself overwrites, plainly or through another name. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-fno-strict-aliasing" } */
#include "trial.h"

void bound_in_the_array(int n, int m, unsigned a[n][m])
{
    if (n == 0 || m == 0)
        return;
    a[0][0] = n;
    for (int j = m - 1; j >= 0; j--)
        for (int i = 0; i < (int)a[0][0]; i++)
            a[i][j] = i + (n + 1) / 2;
}

__attribute__((noipa)) void up_to(int m, unsigned a[][m], const unsigned *rows)
{
    for (int j = 0; j < m; j++)
        for (unsigned i = 0; i < *rows; i++)
            a[i][j] = a[i][j] % 3;
}

void bound_elsewhere(int n, int m, unsigned a[n][m])
{
    unsigned rows = n;
    up_to(m, a, &rows);
}

void bound_by_another_name(int n, int m, unsigned a[n][m])
{
    if (n < 3 || m == 0)
        return;
    a[n / 2][m / 2] = n;
    up_to(m, a, &a[n / 2][m / 2]);
}

struct buffers {
    double *front, *back;
};

__attribute__((noipa)) void flip(int n, int steps, struct buffers *buffers)
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n; i++)
            buffers->back[i] = buffers->front[i - 1] - buffers->front[i] / 2;
        double *old = buffers->front;
        buffers->front = buffers->back;
        buffers->back = old;
    }
}

void swapped_bases(int n, int m, double *a, double *b)
{
    flip(n, m, &(struct buffers){a, b});
}

struct view {
    unsigned char *bytes;
    unsigned char width;
};

__attribute__((noipa)) void halve(int n, int stride, struct view *view)
{
    for (int j = 0; j < view->width; j++)
        for (int i = 0; i < n; i++)
            view->bytes[i * stride + j] /= 2;
}

/* A store of a byte may change anything: here it changes the width. */
void view_of_itself(int n, int m, unsigned char *result)
{
    union {
        struct view view;
        unsigned char bytes[200];
    } all = {.bytes = {0}};
    all.view.bytes = &all.view.width;
    all.view.width = n;
    all.bytes[40] = all.bytes[70] = m;
    halve(2, 80, &all.view);
    result[0] = all.view.width;
    result[1] = all.bytes[40] + all.bytes[70];
}

int main(void)
{
    TRY_ORIGINAL(bound_in_the_array, "u32 nm");
    TRY(bound_elsewhere, "u32 nm");
    TRY_ORIGINAL(bound_by_another_name, "u32 nm");
    TRY_EITHER(swapped_bases, "double n n");
    TRY_EITHER(view_of_itself, "u8 2");
}
