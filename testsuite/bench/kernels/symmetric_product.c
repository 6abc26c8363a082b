/* SPDX-License-Identifier: GPL-3.0-or-later */
/* C = S B, where only the lower triangle of the symmetric S is stored. */
#include "../describe.h"

void symmetric_product(int n, double (*s)[n], double (*b)[n], double (*c)[n])
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            double sum = 0;
            for (int k = 0; k < i; k++)
                sum += s[i][k] * b[k][j];
            for (int k = i; k < n; k++)
                sum += s[k][i] * b[k][j];
            c[i][j] = sum;
        }
}

BENCHMARK(symmetric_product, SIZES(100, 600), n, RANDOM(double, n, n), RANDOM(double, n, n),
          ZEROS(double, n, n));
