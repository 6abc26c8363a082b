/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Playing a ring buffer, from some place in it, over and over. */
#include "../describe.h"

void ring_read(int count, int head, int size, const int *ring, int *out)
{
    for (int i = 0; i < count; i++)
        out[i] = ring[(head + i) % size];
}

BENCHMARK(ring_read, SIZES(30000, 10000000), n, 1, AT_MOST(1000, n), RANDOM(int, AT_MOST(1000, n)),
          ZEROS(int, n));
