/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC 12's vectorizer would fuse the products of a rotation, once a jam has put its sum and its
   difference side by side. */
/* { dg-do trial } */
/* { dg-require-effective-target avx2 } */
/* { dg-additional-options "-march=haswell -mtune=znver2" } */
#include "trial.h"

void rotate(int n, int m, double a[n][m], const double *cosine, const double *sine)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-jam: unrolled and jammed loop i" } */
        for (int j = 0; j < m - 1; j++) {
            double right = a[i][j + 1];
            a[i][j + 1] = cosine[j] * right - sine[j] * a[i][j];
            a[i][j] = sine[j] * right + cosine[j] * a[i][j];
        }
}

int main(void)
{
    TRY(rotate, "double nm const m const m");
}

/* { dg-final { scan-assembler-not "vfm" } } */
