/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sum over a ring buffer, with unsigned indices. */
#include "../describe.h"

void ring_sum(unsigned count, unsigned size, const int *ring, const int *weight, int *total)
{
    unsigned sum = 0;
    for (unsigned i = 0; i < count; i++)
        sum += ring[i % size] * weight[i];
    *total = (int)sum;
}

BENCHMARK(ring_sum, SIZES(30000, 10000000), n, AT_MOST(100, n), RANDOM(int, AT_MOST(100, n)),
          RANDOM(int, n), ZEROS(int, 1));
