/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An image filtered by a square mask whose size is known at run time. */
#include "../describe.h"

void conv2d(int height, int width, int size, const float *image, const float *mask, float *out)
{
    for (int y = 0; y <= height - size; y++)
        for (int x = 0; x <= width - size; x++) {
            float sum = 0;
            for (int dy = 0; dy < size; dy++)
                for (int dx = 0; dx < size; dx++)
                    sum += image[(y + dy) * width + x + dx] * mask[dy * size + dx];
            out[y * width + x] = sum;
        }
}

BENCHMARK(conv2d, SIZES(200, 2400), n, n, AT_MOST(7, (n + 1) / 2), RANDOM(float, n, n),
          RANDOM(float, 7, 7), ZEROS(float, n, n));
