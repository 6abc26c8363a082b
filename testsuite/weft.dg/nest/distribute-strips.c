/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A scalar that would need a table for the whole nest gets one for a strip of it, which fits. */
/* { dg-do trial { target avx2 } } */
/* { dg-weft "max-heap-size=2 l1-size=32 l2-size=512" } */
/* { dg-options "-O2 -mavx2" } */
#include "trial.h"

void mix(int n, int m, float out[n][m], float x[n][n], float y[n][m])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-tile: tiled loop i by 192" } */
        for (int j = 0; j < m; j++) { /* { dg-optimized "weft-distribute" } */
            float sum = 0;
            for (int k = 0; k < n; k++)
                sum += x[k][i] * y[k][j];
            out[i][j] = out[i][j] / 2 + sum;
        }
}

/* So does one that would need a long vector. */
void smooth(int n, int m, float *out, const float *in)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-tile: tiled loop i by 1024" } */
        float sum = 0;
        for (int k = 0; k < m; k++)
            sum += in[i] * (float)k;
        out[i] = __builtin_tanhf(sum);
    }
}

int main(void)
{
    TRY_AT(mix, "float nm const nn const nm", NEW_VERSION, 193, 19);
    TRY_AT(mix, "float nm const nn const nm", NEW_VERSION, 601, 1000);
    TRY_AT(smooth, "float n const n", NEW_VERSION, 600001, 9);
}
