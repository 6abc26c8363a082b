/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Random numbers that depend on the seed alone, so that a seed names one program everywhere. */
#ifndef RANDOM_RNG_H
#define RANDOM_RNG_H

#include <stdbool.h>
#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))
#define RNG_PICK(rng, array) ((array)[rng_below(rng, COUNT_OF(array))])

struct rng {
    uint64_t state;
};

uint64_t rng_next(struct rng *rng);
/* From 0 to LIMIT - 1. */
int rng_below(struct rng *rng, int limit);
/* From LOW to HIGH, both included. */
int rng_between(struct rng *rng, int low, int high);
bool rng_percent(struct rng *rng, int chance);
/* Seeds RNG from a generator's only argument, or prints the usage and returns false. */
bool rng_seed_from_arguments(struct rng *rng, int argc, char **argv);

#endif
