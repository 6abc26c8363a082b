/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bucket of each of many hashes of 64 bits, which no vector multiplies. */
#include <stdint.h>

#include "../describe.h"

void divide_wide(long count, uint64_t buckets, const unsigned *key, unsigned *bucket)
{
    for (long i = 0; i < count; i++)
        bucket[i] = key[i] * 0x9e3779b97f4a7c15U % buckets;
}

BENCHMARK(divide_wide, SIZES(20000, 10000000), n, 1009, RANDOM(int, n), ZEROS(int, n));
