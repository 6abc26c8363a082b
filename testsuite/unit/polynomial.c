/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/polynomial.h. */
#include "weft/polynomial.h"

#include "check.h"
#include "samples.h"

enum { ROUNDS = 1000 };

typedef const struct polynomial *polynomial;

static struct arena *arena;

static int64_t value_at(polynomial a, struct point point)
{
    int64_t sum = 0;
    each_term (term, a) {
        int64_t product = term->coefficient;
        for (int i = 0; i < term->degree; i++)
            product *= point.at[term->factors[i]];
        sum += product;
    }
    return sum;
}

static bool has_value(polynomial a, struct point point, int64_t value)
{
    for (int i = 0; a && i < a->count; i++)
        if (a->terms[i].coefficient == 0 ||
            (i > 0 && monomial_compare(&a->terms[i - 1], &a->terms[i]) >= 0))
            return false;
    return a && value_at(a, point) == value;
}

static polynomial sample_linear(void)
{
    return polynomial_of_affine(arena, sample_affine(2));
}

static polynomial sample_quadratic(void)
{
    polynomial first = sample_linear();
    return polynomial_multiply(arena, first, sample_linear());
}

static void arithmetic_agrees_with_the_values(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        polynomial a = sample_quadratic(), b = sample_quadratic();
        struct point p = sample_point();
        int64_t x = value_at(a, p), y = value_at(b, p), factor = between(-4, 4);
        int v = between(0, VARIABLES - 1);
        CHECK(has_value(polynomial_add_scaled(arena, a, factor, b), p, x + factor * y));
        CHECK(has_value(polynomial_scale(arena, a, factor), p, x * factor));
        CHECK(has_value(polynomial_offset(arena, a, factor), p, x + factor));
        CHECK(has_value(polynomial_multiply(arena, a, b), p, x * y));
        CHECK(has_value(polynomial_substitute(arena, a, v, b), p, value_at(a, moved(p, v, y))));
    }
}

static void a_variable_splits_off(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        int v = between(0, VARIABLES - 1);
        polynomial a = sample_quadratic(), rest = polynomial_without(arena, a, v);
        polynomial multiple = polynomial_multiply(arena, polynomial_coefficient(arena, a, v),
                                                  polynomial_variable(arena, v));
        CHECK(!polynomial_mentions(rest, v));
        CHECK(polynomial_mentions(a, v) != polynomial_equal(a, rest));
        CHECK(polynomial_equal(a, polynomial_add_scaled(arena, rest, 1, multiple)));
    }
}

static void equal_values_have_one_form(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        struct affine line = sample_affine(3);
        polynomial a = polynomial_of_affine(arena, line), b = sample_quadratic();
        struct affine again = polynomial_to_affine(a);
        int64_t value = 1;
        CHECK(affine_equal(&again, &line));
        CHECK(polynomial_equal(polynomial_multiply(arena, a, b), polynomial_multiply(arena, b, a)));
        CHECK(polynomial_is_constant(polynomial_add_scaled(arena, b, -1, b), &value) && value == 0);
        CHECK(polynomial_is_constant(a, &value) == affine_is_constant(&line));
    }
}

static void monomials_divide_factor_by_factor(void)
{
    const struct monomial xxy = {5, 3, {0, 0, 1}}, xy = {1, 2, {0, 1}}, yy = {1, 2, {1, 1}};
    struct monomial m = xxy;
    CHECK(!monomial_divide(&m, &yy) && monomial_compare(&m, &xxy) == 0);
    CHECK(monomial_divide(&m, &xy) && m.coefficient == 5 && m.degree == 1 && m.factors[0] == 0);
}

static void what_does_not_fit_is_null(void)
{
    polynomial x = polynomial_variable(arena, 0), power = x, sum = x;
    polynomial largest = polynomial_scale(arena, x, INT64_MAX);
    CHECK(largest && !polynomial_add_scaled(arena, largest, 1, x));
    CHECK(!polynomial_scale(arena, largest, 2) && !polynomial_constant(arena, INT64_MIN));
    CHECK(polynomial_to_affine(largest).invalid);
    for (int degree = 1; degree < MONOMIAL_MAX_DEGREE; degree++)
        power = polynomial_multiply(arena, power, x);
    CHECK(power && !polynomial_multiply(arena, power, x) && polynomial_to_affine(power).invalid);
    for (int variable = 1; variable < POLYNOMIAL_MAX_TERMS; variable++)
        sum = polynomial_add_scaled(arena, sum, 1, polynomial_variable(arena, variable));
    CHECK(sum && !polynomial_offset(arena, sum, 1) && polynomial_to_affine(sum).invalid);
}

static void null_is_passed_on(void)
{
    polynomial x = polynomial_variable(arena, 0);
    int64_t value = 0;
    CHECK(!polynomial_of_affine(arena, (struct affine){.invalid = true}));
    CHECK(!polynomial_add_scaled(arena, x, 0, NULL) && !polynomial_multiply(arena, NULL, x));
    CHECK(!polynomial_substitute(arena, NULL, 0, x) && !polynomial_substitute(arena, x, 0, NULL));
    CHECK(!polynomial_coefficient(arena, NULL, 0) && !polynomial_without(arena, NULL, 0));
    CHECK(!polynomial_is_constant(NULL, &value) && !polynomial_equal(NULL, NULL));
    CHECK(polynomial_to_affine(NULL).invalid);
}

int main(void)
{
    arena = arena_create();
    RUN(arithmetic_agrees_with_the_values);
    RUN(a_variable_splits_off);
    RUN(equal_values_have_one_form);
    RUN(monomials_divide_factor_by_factor);
    RUN(what_does_not_fit_is_null);
    RUN(null_is_passed_on);
    arena_destroy(arena);
    return check_status();
}
