/* SPDX-License-Identifier: GPL-3.0-or-later */
/* memset, memcpy and the assignment of structs inside a nest. */
/* { dg-do trial } */
/* { dg-weft "force" } */
#include <string.h>

#include "trial.h"

void cleared_rows(int n, int m, double *c, const double *a, const double *b)
{
    for (int i = 0; i < n; i++) {
        memset(c + (long)i * m, 0, m * sizeof *c);
        for (int j = 0; j < m; j++)
            for (int k = 0; k < n; k++)
                c[i * m + j] += a[i * n + k] * b[k * m + j];
    }
}

void copied_back(int n, int m, double *u, double *v)
{
    for (int t = 0; t < n; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < m - 1; j++)
                v[i * m + j] = (u[(i - 1) * m + j] + u[(i + 1) * m + j] + u[i * m + j + 1]) / 3;
        memmove(u, v, sizeof *u * n * m);
    }
}

void shifted(int n, int m, double *window, const double *a)
{
    for (int i = 0; i < n && m > 0; i++) {
        memmove(window + 1, window, (m - 1) * sizeof *window); /* { dg-missed "'window'.*loop" } */
        for (int j = 0; j < m; j++)
            window[j] += a[i * m + j];
    }
}

struct point {
    float x, y, z;
};

void transposed(int n, int m, struct point *b, const struct point *a)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++)
            b[j * n + i] = a[i * m + j];
}

int main(void)
{
    TRY(cleared_rows, "double nm const nn const nm");
    TRY(copied_back, "double nm nm");
    TRY_EITHER(shifted, "double m const nm");
    TRY(transposed, "float nm3 const nm3");
}
