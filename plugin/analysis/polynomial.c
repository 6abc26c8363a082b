/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arithmetic on polynomials, checked for overflow. */
#include "weft/polynomial.h"

#include <string.h>

/* A polynomial under construction. */
struct sum {
    int count;
    bool failed;
    struct monomial terms[POLYNOMIAL_MAX_TERMS];
};

int monomial_compare(const struct monomial *a, const struct monomial *b)
{
    if (a->degree != b->degree)
        return a->degree - b->degree;
    for (int i = 0; i < a->degree; i++)
        if (a->factors[i] != b->factors[i])
            return a->factors[i] - b->factors[i];
    return 0;
}

bool monomial_mentions(const struct monomial *m, int variable)
{
    for (int i = 0; i < m->degree; i++)
        if (m->factors[i] == variable)
            return true;
    return false;
}

struct monomial monomial_without(struct monomial m, int variable)
{
    int at = 0;
    while (m.factors[at] != variable)
        at++;
    for (m.degree--; at < m.degree; at++)
        m.factors[at] = m.factors[at + 1];
    return m;
}

bool monomial_divide(struct monomial *m, const struct monomial *divisor)
{
    struct monomial quotient = *m;
    for (int i = 0; i < divisor->degree; i++) {
        if (!monomial_mentions(&quotient, divisor->factors[i]))
            return false;
        quotient = monomial_without(quotient, divisor->factors[i]);
    }
    *m = quotient;
    return true;
}

static void accumulate(struct sum *sum, struct monomial m)
{
    int at = 0;
    while (at < sum->count && monomial_compare(&sum->terms[at], &m) < 0)
        at++;
    struct monomial *slot = &sum->terms[at];
    if (at < sum->count && monomial_compare(slot, &m) == 0) {
        sum->failed |= __builtin_add_overflow(slot->coefficient, m.coefficient, &slot->coefficient);
    } else if (sum->count == POLYNOMIAL_MAX_TERMS) {
        sum->failed = true;
    } else {
        memmove(slot + 1, slot, (size_t)(sum->count++ - at) * sizeof m);
        *slot = m;
    }
}

static void accumulate_product(struct sum *sum, struct monomial a, const struct monomial *b)
{
    if (a.degree + b->degree > MONOMIAL_MAX_DEGREE ||
        __builtin_mul_overflow(a.coefficient, b->coefficient, &a.coefficient)) {
        sum->failed = true;
        return;
    }
    for (int i = 0; i < b->degree; i++) {
        int at = a.degree++;
        for (; at > 0 && a.factors[at - 1] > b->factors[i]; at--)
            a.factors[at] = a.factors[at - 1];
        a.factors[at] = b->factors[i];
    }
    accumulate(sum, a);
}

static const struct polynomial *finish(struct arena *arena, const struct sum *sum)
{
    if (sum->failed)
        return NULL;
    struct polynomial *result =
        arena_alloc(arena, sizeof *result + (size_t)sum->count * sizeof sum->terms[0]);
    each_term (term, sum) {
        if (term->coefficient == INT64_MIN)
            return NULL;
        if (term->coefficient != 0)
            result->terms[result->count++] = *term;
    }
    return result;
}

const struct polynomial *polynomial_of_monomial(struct arena *arena, struct monomial m)
{
    struct sum sum = {.count = 1, .terms = {m}};
    return finish(arena, &sum);
}

const struct polynomial *polynomial_constant(struct arena *arena, int64_t value)
{
    return polynomial_of_monomial(arena, (struct monomial){.coefficient = value});
}

const struct polynomial *polynomial_variable(struct arena *arena, int variable)
{
    return polynomial_of_monomial(arena, (struct monomial){1, 1, {variable}});
}

const struct polynomial *polynomial_of_affine(struct arena *arena, struct affine a)
{
    struct sum sum = {.failed = a.invalid};
    accumulate(&sum, (struct monomial){.coefficient = a.constant});
    each_term (term, &a)
        accumulate(&sum, (struct monomial){term->coefficient, 1, {term->variable}});
    return finish(arena, &sum);
}

const struct polynomial *polynomial_add_scaled(struct arena *arena, const struct polynomial *a,
                                               int64_t factor, const struct polynomial *b)
{
    if (!a || !b)
        return NULL;
    struct sum sum = {0};
    each_term (term, a)
        accumulate(&sum, *term);
    each_term (term, b)
        accumulate_product(&sum, (struct monomial){.coefficient = factor}, term);
    return finish(arena, &sum);
}

const struct polynomial *polynomial_scale(struct arena *arena, const struct polynomial *a,
                                          int64_t factor)
{
    return polynomial_multiply(arena, a, polynomial_constant(arena, factor));
}

const struct polynomial *polynomial_offset(struct arena *arena, const struct polynomial *a,
                                           int64_t offset)
{
    return polynomial_add_scaled(arena, a, 1, polynomial_constant(arena, offset));
}

const struct polynomial *polynomial_multiply(struct arena *arena, const struct polynomial *a,
                                             const struct polynomial *b)
{
    if (!a || !b)
        return NULL;
    struct sum sum = {0};
    each_term (left, a)
        each_term (right, b)
            accumulate_product(&sum, *left, right);
    return finish(arena, &sum);
}

const struct polynomial *polynomial_coefficient(struct arena *arena, const struct polynomial *a,
                                                int variable)
{
    if (!a)
        return NULL;
    struct sum sum = {0};
    each_term (term, a)
        if (monomial_mentions(term, variable))
            accumulate(&sum, monomial_without(*term, variable));
    return finish(arena, &sum);
}

const struct polynomial *polynomial_without(struct arena *arena, const struct polynomial *a,
                                            int variable)
{
    if (!a)
        return NULL;
    struct sum sum = {0};
    each_term (term, a)
        if (!monomial_mentions(term, variable))
            accumulate(&sum, *term);
    return finish(arena, &sum);
}

/* Horner's rule; each level of the recursion lowers the degree in VARIABLE by one. */
const struct polynomial *polynomial_substitute(struct arena *arena, const struct polynomial *a,
                                               int variable, const struct polynomial *replacement)
{
    if (!a || !polynomial_mentions(a, variable))
        return a;
    const struct polynomial *factor = polynomial_substitute(
        arena, polynomial_coefficient(arena, a, variable), variable, replacement);
    return polynomial_add_scaled(arena, polynomial_without(arena, a, variable), 1,
                                 polynomial_multiply(arena, factor, replacement));
}

bool polynomial_mentions(const struct polynomial *a, int variable)
{
    each_term (term, a)
        if (monomial_mentions(term, variable))
            return true;
    return false;
}

bool polynomial_is_constant(const struct polynomial *a, int64_t *value)
{
    if (!a || a->count > 1 || (a->count == 1 && a->terms[0].degree > 0))
        return false;
    *value = a->count ? a->terms[0].coefficient : 0;
    return true;
}

bool polynomial_equal(const struct polynomial *a, const struct polynomial *b)
{
    if (!a || !b || a->count != b->count)
        return false;
    for (int i = 0; i < a->count; i++)
        if (a->terms[i].coefficient != b->terms[i].coefficient ||
            monomial_compare(&a->terms[i], &b->terms[i]) != 0)
            return false;
    return true;
}

struct affine polynomial_to_affine(const struct polynomial *a)
{
    struct affine result = {.invalid = !a};
    if (!a)
        return result;
    each_term (term, a) {
        result.invalid |= term->degree > 1;
        result = affine_add(result, term->degree ? affine_term(term->factors[0], term->coefficient)
                                                 : affine_constant(term->coefficient));
    }
    return result;
}
