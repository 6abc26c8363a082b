/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A window whose stride is known only at run time gets a version for a stride of 1. */
/* { dg-do trial } */
/* { dg-variant "-mavx2" { target avx2 } } */
#include "trial.h"

__attribute__((noipa)) static double convolve(int n, int side, int stride, int count, float *out,
                                              const float *in, const float *weight)
{
    float sum = 0;
    for (int y = 0; y < count; y++) /* { dg-optimized "weft-nest: added a version for where 'stride' is 1" } */
        for (int x = 0; x < count; x++) { /* { dg-optimized "weft-jam: jammed loop x" } */
            sum = 0;
            for (int v = 0; v < side; v++)
                for (int u = 0; u < side; u++) {
                    int row = y * stride + v - 1, column = x * stride + u - 1;
                    if (row >= 0 && row < n && column >= 0 && column < n)
                        sum += in[row * n + column] * weight[v * side + u];
                }
            out[y * count + x] = sum;
        }
    return sum;
}

void dense(int n, int m, float *out, const float *in, const float *weight, double *last)
{
    *last = convolve(n, m % 8, 1, n, out, in, weight);
}

void strided(int n, int m, float *out, const float *in, const float *weight, double *last)
{
    *last = convolve(n, m % 8, 2, n / 2, out, in, weight);
}

void pool(int n, int m, float *out, const float *in)
{
    volatile int unknown = m;
    const int stride = unknown, count = (n - m) / stride + 1;
    for (int y = 0; y < count; y++)
        for (int x = 0; x < count; x++) {
            float most = -1;
            for (int v = 0; v < m; v++)
                for (int u = 0; u < m; u++) {
                    float value = in[(y * stride + v) * n + x * stride + u];
                    most = value > most ? value : most;
                }
            out[y * count + x] = most;
        }
}

/* Here the parameters are the lengths of rows and planes. */
void batch(int n, int m, int row, int rows, float *out, const float *in)
{
    for (int b = 0; b < n; b++) /* { dg-bogus "added a version" } */
        for (int j = 0; j < m; j++)
            for (int i = 0; i < m; i++)
                out[(b * rows + i) * row + j] += in[(b * rows + j) * row + i];
}

int main(void)
{
    TRY_EITHER(dense, "float nn const nn const mm double 1");
    TRY_AT(dense, "float nn const nn const mm double 1", NEW_VERSION, 61, 5);
    TRY_AT(pool, "float nn const nn", ORIGINAL, 120, 2);
    TRY_EITHER(strided, "float nn const nn const mm double 1");
}
