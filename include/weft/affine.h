/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Affine functions of numbered integer variables.  They are plain values.  A result that does not
   fit is marked invalid, and so is everything computed from it. */
#ifndef WEFT_AFFINE_H
#define WEFT_AFFINE_H

#include <stdbool.h>
#include <stdint.h>

enum { AFFINE_MAX_TERMS = 12, NO_VARIABLE = -1 };

struct affine_term {
    int32_t variable, coefficient;
};

struct affine {
    int64_t constant;
    int count;
    bool invalid;
    struct affine_term terms[AFFINE_MAX_TERMS]; /* sorted by variable; no coefficient is zero */
};

#define each_term(term, function)                                                                  \
    for (__typeof__(&(function)->terms[0]) term = (function)->terms;                               \
         (term) < (function)->terms + (function)->count; (term)++)

struct affine affine_constant(int64_t value);
struct affine affine_term(int variable, int64_t coefficient);
struct affine affine_variable(int variable);

/* A + FACTOR * B. */
struct affine affine_add_scaled(struct affine a, int64_t factor, struct affine b);
struct affine affine_add(struct affine a, struct affine b);
struct affine affine_subtract(struct affine a, struct affine b);
struct affine affine_scale(struct affine a, int64_t factor);
struct affine affine_offset(struct affine a, int64_t offset);
struct affine affine_without(struct affine a, int variable);
struct affine affine_substitute(struct affine a, int variable, struct affine replacement);

/* The function that is non-negative exactly where A is negative. */
struct affine affine_complement(struct affine a);
/* The function with coprime coefficients that is non-negative exactly where A is. */
struct affine affine_tighten(struct affine a);

int64_t affine_coefficient(const struct affine *a, int variable);
bool affine_is_constant(const struct affine *a);
/* Whether A and B differ by a constant at most. */
bool affine_parallel(const struct affine *a, const struct affine *b);
bool affine_equal(const struct affine *a, const struct affine *b);

int64_t floor_divide(int64_t dividend, int64_t divisor);
int64_t greatest_common_divisor(int64_t a, int64_t b);

#endif
