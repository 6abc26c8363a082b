/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recovering x and y from a flat index. */
#include "../describe.h"

void flat_xy(int width, int height, const float *in, float *out)
{
    for (int i = 0; i < width * height; i++) {
        int x = i % width, y = i / width;
        out[i] = in[i] * (float)(x * x + y * y);
    }
}

BENCHMARK(flat_xy, SIZES(150, 3000), n, n, RANDOM(float, n, n), ZEROS(float, n, n));
