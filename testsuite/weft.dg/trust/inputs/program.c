/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A program with one hot nest and one that never runs.  An argument makes the first overrun. */
#include <stdio.h>
#include <stdlib.h>

__attribute__((noipa)) void hot(int n, double *c, const double *a)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i * n + j] += a[i * n + k] * a[k * n + j];
}

__attribute__((noipa)) void never(int n, double *c, const double *a)
{
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            c[i * n + j] -= a[i * n + j];
}

int main(int count, char **words)
{
    enum { N = 100 };
    double *a = calloc(N * N, sizeof *a), *c = calloc(N * N - (count == 2), sizeof *c);
    for (int i = 0; i < N * N; i++)
        a[i] = 1.0 / (i + 1);
    hot(N, c, a);
    if (count > 2)
        never(N, c, a);
    printf("%a %a\n", c[0], c[N * N - 2]);
    free(a);
    free(c);
}
