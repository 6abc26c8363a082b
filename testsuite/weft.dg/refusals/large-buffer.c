/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A scalar that distribution would expand to more than max-heap-size. */
/* { dg-do compile } */
/* { dg-options "-O3 -fplugin-arg-weft-passes=distribute,interchange -fplugin-arg-weft-force -fplugin-arg-weft-max-heap-size=1" } */

enum { N = 1000 };

void multiply(double a[N][N], double b[N][N], double c[N][N])
{
    for (int i = 0; i < N; i++) /* { dg-missed "buffer for 'sum' would be too large" } */
        for (int j = 0; j < N; j++) {
            double sum = 0;
            for (int k = 0; k < N; k++)
                sum += a[i][k] * b[k][j];
            c[i][j] += sum;
        }
}
