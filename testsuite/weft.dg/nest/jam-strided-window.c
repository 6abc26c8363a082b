/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lanes a few elements apart are transposed from whole vectors, which overlap. */
/* { dg-do trial { target avx2 } } */
/* { dg-options "-O3 -mavx2" } */
#include "trial.h"

/* IN ends with the last element that is read. */
void decimate(int n, int m, float *out, const float *in, const float *taps)
{
    for (int i = 0; 4 * i + m <= n; i++) { /* { dg-optimized "weft-jam: jammed loop i into 1 vector" } */
        float sum = 0;
        for (int t = 0; t < m; t++) /* { dg-optimized "weft-jam: unrolled and jammed loop t by 8" } */
            sum += taps[t] * in[4 * i + t];
        out[i] = sum;
    }
}

int main(void)
{
    TRY_AT(decimate, "float n const n const m", NEW_VERSION, 4 * 63 + 48, 48);
    TRY_AT(decimate, "float n const n const m", NEW_VERSION, 4 * 200 + 11, 11);
}
