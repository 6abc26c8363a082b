/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Windows over images, with the sizes and edges that such code has. */
/* { dg-do trial } */
/* { dg-variant "-mavx2" { target avx2 } } */
#include "trial.h"

/* The stride n - m + 1 is positive, whichever of the two sizes comes first. */
void pool(int n, int m, float *out, const float *in)
{
    int side = n - m + 1;
    for (int z = 0; z < m; z++)
        for (int y = 0; y < side; y++) /* { dg-optimized "weft-jam: unrolled and jammed loop y" } */
            for (int x = 0; x < side; x++) {
                float sum = 0;
                for (int v = 0; v < m; v++)
                    for (int u = 0; u < m; u++)
                        sum += in[(z * n + y + v) * n + x + u];
                out[(z * side + y) * side + x] = sum; /* { dg-bogus "not a linear function" } */
            }
}

static int clamp(int index, int last)
{
    return index < 0 ? 0 : index > last ? last
                                        : index;
}

/* Some of the tests hold in the interior, and some fail there. */
void clamped(int n, int m, float out[n][m], float in[n][m])
{
    for (int y = 0; y < n; y++)
        for (int x = 0; x < m; x++) { /* { dg-optimized "weft-jam: jammed loop x into \[2-8\] vectors" "" { target gcc12 } } */
            float sum = 0;
            for (int v = -2; v <= 2; v++)
                for (int u = -2; u <= 2; u++)
                    sum += in[clamp(y + v, n - 1)][clamp(x + u, m - 1)];
            out[y][x] = sum;
        }
}

int main(void)
{
    TRY_AT(pool, "float nnm const nnm", NEW_VERSION, 61, 3);
    TRY_EITHER(clamped, "float nm const nm");
    /* GCC 11 gives these subscripts in a form that is not modelled. */
    TRY_AT(clamped, "float nm const nm", __GNUC__ >= 12 ? NEW_VERSION : EITHER_VERSION, 61, 203);
}
