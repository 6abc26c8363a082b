/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A separable box blur of an image of bytes. */
#include "../describe.h"

void image_blur(int height, int width, int radius, const char *image, int *sums, char *blurred)
{
    for (int y = 0; y < height; y++)
        for (int x = radius; x < width - radius; x++) {
            int sum = 0;
            for (int d = -radius; d <= radius; d++)
                sum += image[y * width + x + d];
            sums[y * width + x] = sum;
        }
    for (int x = 0; x < width; x++)
        for (int y = radius; y < height - radius; y++) {
            int sum = 0;
            for (int d = -radius; d <= radius; d++)
                sum += sums[(y + d) * width + x];
            blurred[y * width + x] = (char)(sum / 64);
        }
}

BENCHMARK(image_blur, SIZES(200, 3000), n, n, 3, LETTERS(n *n), ZEROS(int, n, n),
          ZEROS(char, n, n));
