/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A delay line, whose position is stepped and wrapped. */
#include <stddef.h>

#include "../describe.h"

void ring_delay(size_t count, size_t size, float *line, const float *in, float *out)
{
    size_t at = 0;
    for (size_t i = 0; i < count; i++) {
        out[i] = in[i] + 0.5F * line[at];
        line[at] = in[i];
        at = (at + 1) % size;
    }
}

BENCHMARK(ring_delay, SIZES(30000, 10000000), n, AT_MOST(441, n), RANDOM(float, AT_MOST(441, n)),
          RANDOM(float, n), ZEROS(float, n));
