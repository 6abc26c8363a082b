/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arithmetic on affine functions, checked for overflow. */
#include "weft/affine.h"

#include <stdlib.h>
#include <string.h>

static const struct affine invalid = {.invalid = true};

int64_t floor_divide(int64_t dividend, int64_t divisor)
{
    int64_t quotient = dividend / divisor;
    return quotient - (dividend % divisor != 0 && (dividend < 0) != (divisor < 0));
}

int64_t greatest_common_divisor(int64_t a, int64_t b)
{
    while (b != 0) {
        int64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return llabs(a);
}

static void append_term(struct affine *a, int variable, int64_t coefficient)
{
    if (coefficient == 0)
        return;
    if (a->count == AFFINE_MAX_TERMS || coefficient > INT32_MAX || coefficient < -INT32_MAX)
        a->invalid = true;
    else
        a->terms[a->count++] = (struct affine_term){variable, (int32_t)coefficient};
}

struct affine affine_constant(int64_t value)
{
    return (struct affine){.constant = value};
}

struct affine affine_term(int variable, int64_t coefficient)
{
    struct affine result = {0};
    append_term(&result, variable, coefficient);
    return result;
}

struct affine affine_variable(int variable)
{
    return affine_term(variable, 1);
}

struct affine affine_add_scaled(struct affine a, int64_t factor, struct affine b)
{
    struct affine sum = {0};
    int64_t scaled = 0;
    if (a.invalid || b.invalid || (b.count > 0 && (factor > INT32_MAX || factor < -INT32_MAX)) ||
        __builtin_mul_overflow(factor, b.constant, &scaled) ||
        __builtin_add_overflow(a.constant, scaled, &sum.constant) || sum.constant == INT64_MIN)
        return invalid;
    for (int i = 0, j = 0; i < a.count || j < b.count;) {
        bool from_a = j == b.count || (i < a.count && a.terms[i].variable <= b.terms[j].variable);
        int variable = from_a ? a.terms[i].variable : b.terms[j].variable;
        int64_t coefficient = from_a ? a.terms[i++].coefficient : 0;
        if (j < b.count && b.terms[j].variable == variable)
            coefficient += factor * b.terms[j++].coefficient;
        append_term(&sum, variable, coefficient);
    }
    return sum.invalid ? invalid : sum;
}

struct affine affine_add(struct affine a, struct affine b)
{
    return affine_add_scaled(a, 1, b);
}

struct affine affine_subtract(struct affine a, struct affine b)
{
    return affine_add_scaled(a, -1, b);
}

struct affine affine_scale(struct affine a, int64_t factor)
{
    return affine_add_scaled(affine_constant(0), factor, a);
}

struct affine affine_offset(struct affine a, int64_t offset)
{
    return affine_add(a, affine_constant(offset));
}

struct affine affine_without(struct affine a, int variable)
{
    return affine_subtract(a, affine_term(variable, affine_coefficient(&a, variable)));
}

struct affine affine_substitute(struct affine a, int variable, struct affine replacement)
{
    int64_t coefficient = affine_coefficient(&a, variable);
    if (coefficient == 0)
        return a;
    return affine_add_scaled(affine_without(a, variable), coefficient, replacement);
}

struct affine affine_complement(struct affine a)
{
    return affine_add_scaled(affine_constant(-1), -1, a);
}

struct affine affine_tighten(struct affine a)
{
    int64_t divisor = 0;
    each_term (term, &a)
        divisor = greatest_common_divisor(divisor, term->coefficient);
    if (divisor <= 1)
        return a;
    each_term (term, &a)
        term->coefficient /= (int32_t)divisor;
    a.constant = floor_divide(a.constant, divisor);
    return a;
}

int64_t affine_coefficient(const struct affine *a, int variable)
{
    each_term (term, a)
        if (term->variable == variable)
            return term->coefficient;
    return 0;
}

bool affine_is_constant(const struct affine *a)
{
    return !a->invalid && a->count == 0;
}

bool affine_parallel(const struct affine *a, const struct affine *b)
{
    return !a->invalid && !b->invalid && a->count == b->count &&
           memcmp(a->terms, b->terms, (size_t)a->count * sizeof a->terms[0]) == 0;
}

bool affine_equal(const struct affine *a, const struct affine *b)
{
    return a->constant == b->constant && affine_parallel(a, b);
}
