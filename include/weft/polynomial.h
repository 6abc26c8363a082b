/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Polynomials over numbered integer variables: what an address is before its dimensions are
   known.  They are immutable.  Null stands for "not a polynomial, or too large", and every
   operation passes it on. */
#ifndef WEFT_POLYNOMIAL_H
#define WEFT_POLYNOMIAL_H

#include "weft/affine.h"
#include "weft/arena.h"

enum { MONOMIAL_MAX_DEGREE = 6, POLYNOMIAL_MAX_TERMS = 48 };

struct monomial {
    int64_t coefficient;
    int degree;
    int factors[MONOMIAL_MAX_DEGREE]; /* variables, sorted */
};

struct polynomial {
    int count;
    struct monomial terms[]; /* sorted by degree, then by factors; no coefficient is zero */
};

/* Orders monomials by their factors alone. */
int monomial_compare(const struct monomial *a, const struct monomial *b);
bool monomial_mentions(const struct monomial *m, int variable);
/* M with one factor VARIABLE taken out. */
struct monomial monomial_without(struct monomial m, int variable);
/* Divides the factors of M by those of DIVISOR, if it has them all. */
bool monomial_divide(struct monomial *m, const struct monomial *divisor);

const struct polynomial *polynomial_constant(struct arena *arena, int64_t value);
const struct polynomial *polynomial_variable(struct arena *arena, int variable);
const struct polynomial *polynomial_of_monomial(struct arena *arena, struct monomial m);
const struct polynomial *polynomial_of_affine(struct arena *arena, struct affine a);

/* A + FACTOR * B. */
const struct polynomial *polynomial_add_scaled(struct arena *arena, const struct polynomial *a,
                                               int64_t factor, const struct polynomial *b);
const struct polynomial *polynomial_scale(struct arena *arena, const struct polynomial *a,
                                          int64_t factor);
const struct polynomial *polynomial_offset(struct arena *arena, const struct polynomial *a,
                                           int64_t offset);
const struct polynomial *polynomial_multiply(struct arena *arena, const struct polynomial *a,
                                             const struct polynomial *b);
const struct polynomial *polynomial_substitute(struct arena *arena, const struct polynomial *a,
                                               int variable, const struct polynomial *replacement);
/* The B in A = B * VARIABLE + C, where C does not mention VARIABLE. */
const struct polynomial *polynomial_coefficient(struct arena *arena, const struct polynomial *a,
                                                int variable);
/* That C. */
const struct polynomial *polynomial_without(struct arena *arena, const struct polynomial *a,
                                            int variable);

bool polynomial_mentions(const struct polynomial *a, int variable);
bool polynomial_is_constant(const struct polynomial *a, int64_t *value);
bool polynomial_equal(const struct polynomial *a, const struct polynomial *b);
/* Invalid unless A is linear. */
struct affine polynomial_to_affine(const struct polynomial *a);

#endif
