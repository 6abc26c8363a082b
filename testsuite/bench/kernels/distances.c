/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The Euclidean distance between each pair of points. */
#include "../describe.h"

#include <math.h>

void distances(int count, int dims, const float *points, float *distance)
{
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++) {
            float squares = 0;
            for (int d = 0; d < dims; d++) {
                float delta = points[i * dims + d] - points[j * dims + d];
                squares += delta * delta;
            }
            distance[i * count + j] = sqrtf(squares);
        }
}

BENCHMARK(distances, SIZES(200, 1500), n, AT_MOST(100, n), RANDOM(float, n, AT_MOST(100, n)),
          ZEROS(float, n, n));
