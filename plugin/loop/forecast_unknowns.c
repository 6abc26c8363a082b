/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The unknowns of a forecast: their order, and their intervals. */
#include "forecast.h"

struct forecast *forecast_create(struct outline *outline)
{
    struct forecast *forecast = arena_new(outline->arena, struct forecast);
    *forecast = (struct forecast){.outline = outline,
                                  .arena = outline->arena,
                                  .trusts_data = true,
                                  .work_left = pass_param(outline->pass, PARAM_GUARD_BUDGET)};
    if (pass_dump(outline->pass))
        cells_dump(outline, pass_dump(outline->pass));
    vec_each (block, &outline->blocks)
        if (*block == ir_loop_header(ir_block_loop(*block)))
            forecast_add_unknown(forecast,
                                 (struct unknown){.kind = UNKNOWN_COUNTER,
                                                  .interval = {0, INT64_MAX},
                                                  .loop = ir_block_loop(*block),
                                                  .least = polynomial_constant(outline->arena, 0)});
    return forecast;
}

static bool are_same(const struct unknown *a, const struct unknown *b)
{
    if (a->kind != b->kind || a->kind != UNKNOWN_QUOTIENT)
        return a->kind == b->kind && a->value == b->value;
    return polynomial_equal(a->most, b->most) && polynomial_equal(a->divisor, b->divisor);
}

int forecast_add_unknown(struct forecast *forecast, struct unknown unknown)
{
    for (int id = 0; !unknown.loop && id < forecast->unknowns.count; id++)
        if (are_same(&forecast->unknowns.items[id], &unknown))
            return id;
    vec_push(forecast->arena, &forecast->unknowns, unknown);
    return forecast->unknowns.count - 1;
}

int forecast_counter(const struct forecast *forecast, ir_loop loop)
{
    int id = 0;
    while (forecast->unknowns.items[id].loop != loop)
        id++;
    return id;
}

/* Within a loop, the bounds of an unknown name only those that were made before it. */
static bool comes_after(const struct forecast *forecast, int id, int other)
{
    ir_loop loop = forecast->unknowns.items[id].loop;
    if (!loop || other == NO_UNKNOWN)
        return loop != NULL;
    ir_loop others = forecast->unknowns.items[other].loop;
    return loop == others ? id > other : !ir_loop_contains(loop, ir_loop_header(others));
}

int forecast_innermost(const struct forecast *forecast, polynomial value)
{
    int innermost = NO_UNKNOWN;
    each_term (term, value)
        for (int i = 0; i < term->degree; i++)
            if (comes_after(forecast, term->factors[i], innermost))
                innermost = term->factors[i];
    return innermost;
}

bool forecast_is_steady(const struct forecast *forecast, polynomial value, ir_loop loop)
{
    each_term (term, value)
        for (int i = 0; i < term->degree; i++) {
            ir_loop varies = forecast->unknowns.items[term->factors[i]].loop;
            if (varies && (varies == loop || !ir_loop_contains(varies, ir_loop_header(loop))))
                return false;
        }
    return true;
}

static int find_induction_variable(const struct forecast *forecast, polynomial value)
{
    each_term (term, value)
        for (int i = 0; i < term->degree; i++)
            if (is_induction_variable(&forecast->unknowns.items[term->factors[i]]))
                return term->factors[i];
    return NO_UNKNOWN;
}

polynomial forecast_expand(struct forecast *forecast, polynomial value)
{
    int id = value ? find_induction_variable(forecast, value) : NO_UNKNOWN;
    if (id == NO_UNKNOWN)
        return value;
    return forecast_expand(forecast, polynomial_substitute(forecast->arena, value, id,
                                                           forecast->unknowns.items[id].least));
}

bool forecast_distance(const struct forecast *forecast, polynomial a, polynomial b,
                       int64_t *distance)
{
    struct arena_mark mark = arena_mark(forecast->arena);
    bool is_constant =
        polynomial_is_constant(polynomial_add_scaled(forecast->arena, a, -1, b), distance);
    arena_release(forecast->arena, mark);
    return is_constant;
}

struct ir_interval forecast_unknown_interval(const struct forecast *forecast, int id,
                                             const step_list *steps)
{
    const struct unknown *unknown = &forecast->unknowns.items[id];
    struct ir_interval interval = unknown->interval;
    if (unknown->kind == UNKNOWN_QUOTIENT)
        interval = interval_hull(forecast_interval(forecast, unknown->most, steps),
                                 (struct ir_interval){0, 0});
    if (!steps)
        return interval;
    vec_each (step, steps)
        if (step->kind == STEP_SMALL && step->unknown == id) {
            int64_t limit = INT64_C(1) << step->bits;
            interval.least = interval.least < -limit ? -limit : interval.least;
            interval.most = interval.most >= limit ? limit - 1 : interval.most;
        }
    return interval;
}

static int64_t saturated_product(int64_t a, int64_t b)
{
    int64_t product = 0;
    if (__builtin_mul_overflow(a, b, &product) || product == INT64_MIN)
        return (a < 0) == (b < 0) ? INT64_MAX : -INT64_MAX;
    return product;
}

static struct ir_interval interval_product(struct ir_interval a, struct ir_interval b)
{
    int64_t first = saturated_product(a.least, b.least);
    const int64_t others[] = {saturated_product(a.least, b.most),
                              saturated_product(a.most, b.least),
                              saturated_product(a.most, b.most)};
    struct ir_interval product = {first, first};
    for (int i = 0; i < 3; i++)
        product = interval_hull(product, (struct ir_interval){others[i], others[i]});
    return product;
}

/* The sum of two upper bounds. */
static int64_t saturated_sum(int64_t a, int64_t b)
{
    int64_t sum = 0;
    if (a == INT64_MAX || b == INT64_MAX)
        return INT64_MAX;
    if (__builtin_add_overflow(a, b, &sum) || sum == INT64_MIN)
        return a > 0 ? INT64_MAX : -INT64_MAX;
    return sum;
}

struct ir_interval forecast_interval(const struct forecast *forecast, polynomial value,
                                     const step_list *steps)
{
    if (!value)
        return (struct ir_interval){-INT64_MAX, INT64_MAX};
    struct ir_interval sum = {0, 0};
    each_term (term, value) {
        struct ir_interval product = {term->coefficient, term->coefficient};
        for (int i = 0; i < term->degree; i++)
            product = interval_product(
                product, forecast_unknown_interval(forecast, term->factors[i], steps));
        sum = (struct ir_interval){-saturated_sum(-sum.least, -product.least),
                                   saturated_sum(sum.most, product.most)};
    }
    return sum;
}

polynomial forecast_quotient(struct forecast *forecast, polynomial dividend, polynomial divisor)
{
    int64_t top = 0, bottom = 0;
    if (!dividend)
        return NULL;
    if (polynomial_is_constant(dividend, &top) && polynomial_is_constant(divisor, &bottom))
        return polynomial_constant(forecast->arena, top / bottom);
    struct unknown quotient = {UNKNOWN_QUOTIENT, .most = dividend, .divisor = divisor};
    return polynomial_variable(forecast->arena, forecast_add_unknown(forecast, quotient));
}
