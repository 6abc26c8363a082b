/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded affine functions, and their values at a point, for the property tests. */
#ifndef WEFT_SAMPLES_H
#define WEFT_SAMPLES_H

#include "weft/affine.h"

enum { VARIABLES = 3 };

struct point {
    int64_t at[VARIABLES];
};

static inline int between(int lowest, int highest)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return lowest + (int)((state >> 33) % (uint64_t)(highest - lowest + 1));
}

static inline struct point sample_point(void)
{
    struct point point;
    for (int variable = 0; variable < VARIABLES; variable++)
        point.at[variable] = between(-9, 9);
    return point;
}

/* Written out, so that it does not rest on the arithmetic under test. */
static inline struct affine sample_affine(int largest_coefficient)
{
    struct affine a = {.constant = between(-9, 9)};
    for (int variable = 0; variable < VARIABLES; variable++) {
        int coefficient = between(-largest_coefficient, largest_coefficient);
        if (coefficient != 0)
            a.terms[a.count++] = (struct affine_term){variable, coefficient};
    }
    return a;
}

static inline int64_t affine_at(struct affine a, struct point point)
{
    int64_t value = a.constant;
    each_term (term, &a)
        value += term->coefficient * point.at[term->variable];
    return value;
}

static inline struct point moved(struct point point, int variable, int64_t value)
{
    point.at[variable] = value;
    return point;
}

#endif
