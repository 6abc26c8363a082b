/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/affine.h. */
#include "weft/affine.h"

#include "check.h"
#include "samples.h"

enum { ROUNDS = 5000 };

static bool is_canonical(struct affine a)
{
    for (int i = 0; i < a.count; i++)
        if (a.terms[i].coefficient == 0 ||
            (i > 0 && a.terms[i - 1].variable >= a.terms[i].variable))
            return false;
    return !a.invalid;
}

static bool has_value(struct affine a, struct point point, int64_t value)
{
    return is_canonical(a) && affine_at(a, point) == value;
}

static void arithmetic_agrees_with_the_values(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        struct affine a = sample_affine(3), b = sample_affine(3);
        struct point p = sample_point();
        int64_t x = affine_at(a, p), y = affine_at(b, p), factor = between(-4, 4);
        int v = between(0, VARIABLES - 1);
        CHECK(has_value(affine_add_scaled(a, factor, b), p, x + factor * y));
        CHECK(has_value(affine_add(a, b), p, x + y));
        CHECK(has_value(affine_subtract(a, b), p, x - y));
        CHECK(has_value(affine_scale(a, factor), p, x * factor));
        CHECK(has_value(affine_offset(a, factor), p, x + factor));
        CHECK(has_value(affine_term(v, factor), p, factor * p.at[v]));
        CHECK(has_value(affine_without(a, v), p, affine_at(a, moved(p, v, 0))));
        CHECK(has_value(affine_substitute(a, v, b), p, affine_at(a, moved(p, v, y))));
        CHECK(affine_coefficient(&a, v) == affine_at(a, moved(p, v, p.at[v] + 1)) - x);
    }
}

static void complement_and_tightening_keep_the_integer_points(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        struct affine a =
            affine_offset(affine_scale(sample_affine(2), between(1, 4)), between(-3, 3));
        struct affine tight = affine_tighten(a);
        struct point p = sample_point();
        int64_t divisor = 0;
        each_term (term, &tight)
            divisor = greatest_common_divisor(divisor, term->coefficient);
        CHECK(divisor == (tight.count > 0));
        CHECK((affine_at(tight, p) >= 0) == (affine_at(a, p) >= 0));
        CHECK((affine_at(affine_complement(a), p) >= 0) == (affine_at(a, p) < 0));
    }
}

static void comparison_sees_through_the_order_of_operations(void)
{
    for (int round = 0; round < ROUNDS; round++) {
        struct affine a = sample_affine(1), b = sample_affine(1), gap = affine_subtract(a, b);
        struct affine again = affine_add(b, gap);
        CHECK(affine_equal(&a, &again));
        CHECK(affine_parallel(&a, &b) == affine_is_constant(&gap));
        CHECK(affine_equal(&a, &b) == (affine_is_constant(&gap) && gap.constant == 0));
    }
}

static void division_rounds_down(void)
{
    for (int64_t dividend = -20; dividend <= 20; dividend++)
        for (int64_t divisor = 1; divisor <= 7; divisor++) {
            int64_t remainder = dividend - floor_divide(dividend, divisor) * divisor;
            CHECK(remainder >= 0 && remainder < divisor);
            CHECK(floor_divide(-dividend, -divisor) == floor_divide(dividend, divisor));
        }
    CHECK(floor_divide(INT64_MIN + 1, 2) == INT64_MIN / 2);
    CHECK(greatest_common_divisor(-12, 18) == 6 && greatest_common_divisor(0, -5) == 5);
}

static void what_does_not_fit_is_invalid(void)
{
    struct affine largest = affine_term(0, INT32_MAX), full = affine_constant(0);
    CHECK(!largest.invalid && !affine_scale(largest, -1).invalid);
    CHECK(affine_add(largest, affine_variable(0)).invalid);
    CHECK(affine_term(0, INT32_MIN).invalid && affine_term(0, INT64_C(1) << 32).invalid);
    CHECK(affine_scale(largest, INT64_MAX).invalid && affine_scale(largest, INT64_MIN).invalid);
    CHECK(affine_substitute(largest, 0, affine_term(1, 2)).invalid);
    CHECK(affine_offset(affine_constant(INT64_MAX), 1).invalid);
    CHECK(affine_complement(affine_constant(INT64_MAX)).invalid);
    CHECK(affine_scale(affine_constant(INT64_MIN), -1).invalid);
    for (int variable = 0; variable < AFFINE_MAX_TERMS; variable++)
        full = affine_add(full, affine_variable(variable));
    CHECK(is_canonical(full) && full.count == AFFINE_MAX_TERMS);
    CHECK(affine_add(full, affine_variable(AFFINE_MAX_TERMS)).invalid);
}

static void invalid_stays_invalid(void)
{
    struct affine bad = affine_term(0, INT64_MAX), good = affine_variable(0);
    CHECK(affine_add(bad, good).invalid && affine_add_scaled(good, 0, bad).invalid);
    CHECK(affine_tighten(bad).invalid && affine_without(bad, 0).invalid);
    CHECK(affine_substitute(bad, 0, good).invalid && affine_substitute(good, 0, bad).invalid);
    CHECK(!affine_is_constant(&bad) && !affine_equal(&bad, &bad));
}

int main(void)
{
    RUN(arithmetic_agrees_with_the_values);
    RUN(complement_and_tightening_keep_the_integer_points);
    RUN(comparison_sees_through_the_order_of_operations);
    RUN(division_rounds_down);
    RUN(what_does_not_fit_is_invalid);
    RUN(invalid_stays_invalid);
    return check_status();
}
