/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Variable-length arrays. */
#include "spelling.h"

void multiply(int n, double a[n][n], double b[n][n], double c[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * b[k][j];
}

void convolve(int n, int m, double in[][n + m - 1], double w[m][m], double out[n][n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int p = 0; p < m; p++)
                for (int q = 0; q < m; q++)
                    out[i][j] += in[i + p][j + q] * w[p][q];
}

void relax(int n, int steps, double u[n][n], double v[n][n])
{
    for (int t = 0; t < steps; t++) {
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                v[i][j] = 0.25 * (u[i - 1][j] + u[i + 1][j] + u[i][j - 1] + u[i][j + 1]);
        for (int i = 1; i < n - 1; i++)
            for (int j = 1; j < n - 1; j++)
                u[i][j] = v[i][j];
    }
}

void run(const struct task *task)
{
    TIME_WITH_SIZES(task, task->data);
}
