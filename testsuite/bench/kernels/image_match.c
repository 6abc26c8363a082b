/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Block matching: the sum of absolute differences between a patch and each place in an image. */
#include <stdlib.h>

#include "../describe.h"

void image_match(int side, int patch_side, const int *image, const int *patch, int *scores)
{
    for (int y = 0; y + patch_side <= side; y++)
        for (int x = 0; x + patch_side <= side; x++) {
            int score = 0;
            for (int v = 0; v < patch_side; v++)
                for (int u = 0; u < patch_side; u++)
                    score += abs(image[(y + v) * side + x + u] - patch[v * patch_side + u]);
            scores[y * side + x] = score;
        }
}

BENCHMARK(image_match, SIZES(120, 1200), n, AT_MOST(11, n), RANDOM(int, n, n), RANDOM(int, 11, 11),
          ZEROS(int, n, n));
