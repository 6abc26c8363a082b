/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bucket of each of many unsigned keys. */
#include "../describe.h"

void divide_buckets(unsigned count, unsigned buckets, const unsigned *key, unsigned *bucket)
{
    for (unsigned i = 0; i < count; i++)
        bucket[i] = key[i] * 2654435761U % buckets;
}

BENCHMARK(divide_buckets, SIZES(20000, 10000000), n, 1009, RANDOM(int, n), ZEROS(int, n));
