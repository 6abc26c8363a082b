/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Subscripts that are clamped, periodic or chosen, and diagonals of flat arrays. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-march=native" { target native } } */
#include "trial.h"

static int clamp(int x, int limit)
{
    x = x < 0 ? 0 : x;
    return x > limit - 1 ? limit - 1 : x;
}

void clamped(int n, int m, double *b, const double *a)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) {
            double sum = 0;
            for (int p = -2; p <= 2; p++)
                for (int q = -2; q <= 2; q++)
                    sum += a[clamp(i + p, n) * m + clamp(j + q, m)] * (p + 7 * q);
            b[i * m + j] = sum;
        }
}

void periodic(int n, int m, double *b, const double *a)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i * m + j] = a[(i + 1) % n * m + j] + a[(i + n - 1) % n * m + j] -
                           a[i * m + (j + 1) % m] * a[i * m + (j + m - 1) % m];
}

void rotated_store(int n, int m, double *b, const double *a)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            b[i * m + (j == m - 1 ? 0 : j + 1)] += a[i * m + j];
}

void either_array(int n, int m, double *c, const double *a, const double *b)
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            c[i * m + j] += (c[i * m + j] < 0 ? a : b)[i * m + j];
}

void eliminate(int n, int m, double *a)
{
    for (int k = 0; k < n; k++)
        for (int i = k + 1; i < n; i++) {
            double factor = a[i * n + k] / (a[k * n + k] + m + 1);
            a[i * n + k] = factor;
            for (int j = k + 1; j < n; j++)
                a[i * n + j] -= factor * a[k * n + j];
        }
}

/* The factor is used before it is stored, so the element cannot stand for it. */
void used_before_stored(int n, int m, double *y, double *a, double *b)
{
    for (int i = 0; i < n; i++) {
        double factor = 1 / (y[i] + 2), other = 3 / factor;
        y[i] = factor;
        for (int j = 0; j < m; j++) {
            a[i * m + j] *= factor;
            b[i * m + j] *= other;
        }
    }
}

int main(void)
{
    TRY(clamped, "double nm const nm");
    TRY(periodic, "double nm const nm");
    TRY(rotated_store, "double nm const nm");
    TRY(either_array, "double nm const nm const nm");
    TRY(eliminate, "double nn");
    TRY(used_before_stored, "double n nm nm");
}
