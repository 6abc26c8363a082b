/* SPDX-License-Identifier: GPL-3.0-or-later */
/* QR factorization by the modified Gram-Schmidt process; Q overwrites the columns of A. */
#include "../describe.h"

#include <math.h>

void gram_schmidt(int m, int n, double a[m][n], double r[n][n])
{
    for (int k = 0; k < n; k++) {
        double squares = 0;
        for (int i = 0; i < m; i++)
            squares += a[i][k] * a[i][k];
        r[k][k] = sqrt(squares);
        for (int i = 0; i < m; i++)
            a[i][k] /= r[k][k];
        for (int j = k + 1; j < n; j++) {
            double dot = 0;
            for (int i = 0; i < m; i++)
                dot += a[i][k] * a[i][j];
            r[k][j] = dot;
            for (int i = 0; i < m; i++)
                a[i][j] -= dot * a[i][k];
        }
    }
}

BENCHMARK(gram_schmidt, SIZES(110, 550), n, n, DOMINANT(double, n), ZEROS(double, n, n));
