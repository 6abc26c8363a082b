/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An exponential blur, forwards and backwards along the rows and then along the columns. */
#include "../describe.h"

void recursive_filter(int height, int width, float gain, const float *in, float *out)
{
    for (int y = 0; y < height; y++) {
        float level = in[y * width];
        for (int x = 0; x < width; x++) {
            level += gain * (in[y * width + x] - level);
            out[y * width + x] = level;
        }
        for (int x = width - 1; x >= 0; x--) {
            level += gain * (out[y * width + x] - level);
            out[y * width + x] = level;
        }
    }
    for (int x = 0; x < width; x++) {
        for (int y = 1; y < height; y++)
            out[y * width + x] = gain * out[y * width + x] + (1 - gain) * out[(y - 1) * width + x];
        for (int y = height - 2; y >= 0; y--)
            out[y * width + x] = gain * out[y * width + x] + (1 - gain) * out[(y + 1) * width + x];
    }
}

BENCHMARK(recursive_filter, SIZES(240, 2800), n, n, 0.3F, RANDOM(float, n, n), ZEROS(float, n, n));
