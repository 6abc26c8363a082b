/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Six loops over flat arrays with run-time strides: it must finish compiling, and be right. */
/* { dg-do trial } */
/* { dg-variant "force" } */
#include "trial.h"

__attribute__((noipa)) void convolve(int outputs, int inputs, int height, int width, int side, float *out, const float *in, const float *weights)
{
    int rows = height - side + 1, columns = width - side + 1;
    for (int o = 0; o < outputs; o++)
        for (int y = 0; y < rows; y++)
            for (int x = 0; x < columns; x++)
                for (int c = 0; c < inputs; c++)
                    for (int p = 0; p < side; p++)
                        for (int q = 0; q < side; q++)
                            out[(o * rows + y) * columns + x] += in[(c * height + y + p) * width + x + q] * weights[((o * inputs + c) * side + p) * side + q];
}

void layer(int n, int m, float *out, const float *in, const float *weights)
{
    convolve(5, 2, n, m, 3, out, in, weights);
}

int main(void)
{
    TRY_EITHER(layer, "float 5nm const 2nm const 5233");
}
