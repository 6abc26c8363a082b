/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Nests that between them use most passes, for the tests that look at the compilation itself. */
#include <math.h>

float wide[37][21], tall[21][37], square[37][37];
unsigned char bytes[19][23];

void fixed_product(int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            for (int k = 0; k < 21; k++)
                square[i][j] += wide[i][k] * wide[j][k];
}

void fixed_transpose(int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 20; j >= 0; j--)
            tall[j][i] = wide[i][j];
}

void clear(int n, int m)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            bytes[i][j] = 0;
}

double norms(int n, int m, double *y, double a[n][m])
{
    double s = 0;
    for (int j = 0; j < m; j++) {
        s = 0;
        for (int i = 0; i < n; i++) {
            double x = a[i][j];
            if (x > 0)
                s += x * x;
        }
        y[j] = sqrt(s);
    }
    return s;
}

void chain(int n, double *a, double *b)
{
    double t[n];
    for (int i = 0; i < n; i++)
        t[i] = i > 0 ? a[i - 1] : 0;
    for (int i = 0; i < n; i++)
        b[i] += t[i];
}

void relax(int n, double a[n][n])
{
    for (int i = 1; i < n - 1; i++)
        for (int j = 1; j < n - 1; j++)
            a[i][j] = (a[i - 1][j] + a[i][j - 1] + a[i + 1][j]) / 3;
}
