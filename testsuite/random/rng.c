/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The SplitMix64 generator. */
#include "rng.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

uint64_t rng_next(struct rng *rng)
{
    rng->state += 0x9e3779b97f4a7c15U;
    uint64_t bits = rng->state;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

int rng_below(struct rng *rng, int limit)
{
    return (int)(((rng_next(rng) >> 32) * (uint64_t)limit) >> 32);
}

int rng_between(struct rng *rng, int low, int high)
{
    return low + rng_below(rng, high - low + 1);
}

bool rng_percent(struct rng *rng, int chance)
{
    return rng_below(rng, 100) < chance;
}

bool rng_seed_from_arguments(struct rng *rng, int argc, char **argv)
{
    if (argc == 2 && isdigit((unsigned char)argv[1][0])) {
        char *end = NULL;
        errno = 0;
        rng->state = strtoull(argv[1], &end, 10);
        if (errno == 0 && *end == '\0')
            return true;
    }
    (void)fprintf(stderr, "usage: %s SEED\n", argv[0]);
    return false;
}
