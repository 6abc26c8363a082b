/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The assignment step of k-means: the nearest centre of each point. */
#include "../describe.h"

void learn_kmeans(int points, int centres, int features, const float *point, const float *centre,
                  int *nearest)
{
    for (int p = 0; p < points; p++) {
        float least = 1e30F;
        int best = 0;
        for (int c = 0; c < centres; c++) {
            float distance = 0;
            for (int f = 0; f < features; f++) {
                float difference = point[p * features + f] - centre[c * features + f];
                distance += difference * difference;
            }
            if (distance < least) {
                least = distance;
                best = c;
            }
        }
        nearest[p] = best;
    }
}

BENCHMARK(learn_kmeans, SIZES(1000, 60000), n, 32, 40, RANDOM(float, n, 40), RANDOM(float, 32, 40),
          ZEROS(int, n));
