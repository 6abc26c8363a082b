/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From requirements on what varies to tests on what is fixed. */
#include "forecast.h"

/* A guard that left an unknown fewer bits would seldom pass. */
enum { FEWEST_BITS = 12 };

void forecast_undo(struct forecast *forecast, int step_count)
{
    for (; forecast->steps.count > step_count; forecast->steps.count--)
        if (vec_last(&forecast->steps).kind == STEP_KNOWN)
            *vec_last(&forecast->steps).known = false;
}

bool *forecast_flag(struct forecast *forecast, const void *subject)
{
    if (!pointer_map_get(&forecast->flags, subject))
        pointer_map_put(forecast->arena, &forecast->flags, subject,
                        arena_new(forecast->arena, bool));
    return pointer_map_get(&forecast->flags, subject);
}

void forecast_learn(struct forecast *forecast, bool *known)
{
    *known = true;
    vec_push(forecast->arena, &forecast->steps, ((struct step){STEP_KNOWN, .known = known}));
}

bool forecast_add_step(struct forecast *forecast, struct step step)
{
    vec_push(forecast->arena, &forecast->steps, step);
    return --forecast->work_left > 0;
}

static int bits_of(int64_t magnitude)
{
    int bits = 0;
    while (bits < 63 && INT64_C(1) << bits < magnitude)
        bits++;
    return bits;
}

static int bits_of_coefficient(const struct monomial *term)
{
    return bits_of(term->coefficient < 0 ? -term->coefficient : term->coefficient);
}

static int bits_of_unknown(const struct forecast *forecast, int id)
{
    struct ir_interval interval = forecast_unknown_interval(forecast, id, &forecast->steps);
    return bits_of(interval.most > -interval.least ? interval.most : -interval.least);
}

/* Leaves each factor of TERM the same number of bits, except those that need fewer. */
static bool limit_term(struct forecast *forecast, const struct monomial *term, int allowed)
{
    int bits[MONOMIAL_MAX_DEGREE], cap = allowed + 1, total = 0;
    for (int i = 0; i < term->degree; i++)
        bits[i] = bits_of_unknown(forecast, term->factors[i]);
    do {
        cap--;
        total = 0;
        for (int i = 0; i < term->degree; i++)
            total += bits[i] < cap ? bits[i] : cap;
    } while (total > allowed && cap >= FEWEST_BITS);
    for (int i = 0; cap >= FEWEST_BITS && i < term->degree; i++)
        if (bits[i] > cap)
            forecast_add_step(forecast,
                              (struct step){STEP_SMALL, .unknown = term->factors[i], .bits = cap});
    return cap >= FEWEST_BITS;
}

/* That VALUE can be computed without overflow. */
static bool limit_terms(struct forecast *forecast, polynomial value)
{
    each_term (term, value) {
        int bits = bits_of_coefficient(term);
        if (term->degree == 0
                ? bits > FORECAST_SUM_BITS + 2
                : !limit_term(forecast, term, FORECAST_SUM_BITS - bits_of(value->count) - bits))
            return false;
    }
    return true;
}

static bool require_computable(struct forecast *forecast, polynomial value)
{
    return value && forecast_require_terms(forecast, value) && limit_terms(forecast, value);
}

enum verdict { HOLDS, FAILS, OPEN };

static enum verdict judge(struct forecast *forecast, polynomial room)
{
    struct ir_interval interval = forecast_interval(forecast, room, &forecast->steps);
    if (interval.least >= 0 || interval.most < 0)
        return interval.least >= 0 ? HOLDS : FAILS;
    polynomial opposite = polynomial_scale(forecast->arena, room, -1);
    int64_t distance = 0;
    vec_each (step, &forecast->steps) {
        if (step->kind != STEP_ROOM)
            continue;
        if (forecast_distance(forecast, room, step->room, &distance) && distance >= 0)
            return HOLDS;
        if (forecast_distance(forecast, opposite, step->room, &distance) && distance > 0)
            return FAILS;
    }
    return OPEN;
}

/* The test goes before its limits, so that a short loop gets to its fallback at once. */
static bool require_fixed(struct forecast *forecast, polynomial room)
{
    enum verdict verdict = room ? judge(forecast, room) : FAILS;
    if (verdict != OPEN || !forecast_require_terms(forecast, room))
        return verdict == HOLDS;
    int position = forecast->steps.count;
    verdict = limit_terms(forecast, room) ? judge(forecast, room) : FAILS;
    struct step test = {STEP_ROOM, .room = room};
    if (verdict != OPEN || !forecast_add_step(forecast, test))
        return verdict == HOLDS;
    vec_last(&forecast->steps) = forecast->steps.items[position];
    forecast->steps.items[position] = test;
    return true;
}

static bool require_unknown(struct forecast *forecast, int id)
{
    struct unknown unknown = forecast->unknowns.items[id];
    if (unknown.kind == UNKNOWN_QUOTIENT)
        return require_computable(forecast, unknown.most) &&
               require_computable(forecast, unknown.divisor) &&
               require_fixed(forecast, polynomial_offset(forecast->arena, unknown.divisor, -1));
    return unknown.kind != UNKNOWN_VALUE || forecast_require_value(forecast, unknown.value);
}

bool forecast_require_terms(struct forecast *forecast, polynomial value)
{
    each_term (term, value)
        for (int i = 0; i < term->degree; i++)
            if (!require_unknown(forecast, term->factors[i]))
                return false;
    return true;
}

/* A bound is sought for what runs at SITE. */
struct query {
    struct forecast *forecast;
    ir_block site;
    enum horizon horizon;
    bool uses_conditions;
};

enum side { LEAST = 1, MOST = -1 };

static polynomial extreme(const struct query *query, polynomial value, enum side side);

static polynomial divided(const struct query *query, polynomial dividend, polynomial divisor,
                          enum side side)
{
    int64_t constant = 0;
    if (!divisor || (polynomial_is_constant(divisor, &constant) && constant == 1))
        return dividend;
    return forecast_quotient(query->forecast, extreme(query, dividend, side), divisor);
}

/* Up to its exit, a loop runs once more than beyond it, and once even if it has no iterations. */
static polynomial last_count(const struct query *query, struct unknown counter)
{
    struct forecast *forecast = query->forecast;
    if (!counter.exit || !forecast_meet(forecast, counter.needs, EVERY_ITERATION) ||
        !require_fixed(forecast, polynomial_offset(forecast->arena, counter.divisor, -1)))
        return NULL;
    ir_block test = ir_edge_source(counter.exit);
    bool is_beyond = query->site != test && ir_block_dominates(test, query->site);
    struct form room = {
        .value = polynomial_add_scaled(forecast->arena, counter.most, 1, counter.divisor)};
    if (!is_beyond &&
        !forecast_require(forecast, room, ir_loop_preheader(counter.loop), EVERY_ITERATION))
        return NULL;
    return polynomial_offset(forecast->arena, divided(query, room.value, counter.divisor, MOST),
                             -is_beyond);
}

static polynomial bound_of(const struct query *query, struct unknown unknown, enum side side)
{
    if (unknown.kind == UNKNOWN_COUNTER)
        return side == LEAST || query->horizon == FIRST_ITERATION ? unknown.least
                                                                  : last_count(query, unknown);
    if (unknown.kind == UNKNOWN_DATA && !query->forecast->trusts_data)
        return NULL;
    return divided(query, side == LEAST ? unknown.least : unknown.most, unknown.divisor, side);
}

/* The end of unknown ID at which VALUE is least.  A stride is taken to be positive. */
static polynomial worst_case(const struct query *query, polynomial value, int id)
{
    struct forecast *forecast = query->forecast;
    struct unknown unknown = forecast->unknowns.items[id];
    if (!ir_loop_contains(unknown.loop, query->site))
        return NULL;
    if (is_induction_variable(&unknown))
        return unknown.least;
    polynomial slope = polynomial_coefficient(forecast->arena, value, id);
    if (!slope || polynomial_mentions(slope, id))
        return NULL;
    enum side side = slope->terms[slope->count - 1].coefficient > 0 ? LEAST : MOST;
    struct form rise = {.value = polynomial_scale(forecast->arena, slope, side)};
    bool is_first = unknown.kind == UNKNOWN_COUNTER && query->horizon == FIRST_ITERATION;
    return is_first || forecast_require(forecast, rise, query->site, query->horizon)
               ? bound_of(query, unknown, side)
               : NULL;
}

static polynomial least_of(const struct query *query, polynomial value)
{
    struct forecast *forecast = query->forecast;
    while (value && --forecast->work_left > 0) {
        int id = forecast_innermost(forecast, value);
        if (id == NO_UNKNOWN)
            return value;
        struct form simpler = {0};
        if (query->uses_conditions)
            simpler = forecast_apply_condition(forecast, value, id, query->site);
        if (simpler.value)
            value = forecast_meet(forecast, simpler.needs, query->horizon) ? simpler.value : NULL;
        else
            value = polynomial_substitute(forecast->arena, value, id, worst_case(query, value, id));
    }
    return NULL;
}

static polynomial extreme(const struct query *query, polynomial value, enum side side)
{
    struct arena *arena = query->forecast->arena;
    return polynomial_scale(arena, least_of(query, polynomial_scale(arena, value, side)), side);
}

/* A need may come to rest on itself, through the bound of a counter.  That is induction. */
bool forecast_meet(struct forecast *forecast, struct need *need, enum horizon horizon)
{
    if (!need || need->is_met[horizon] ||
        (horizon == FIRST_ITERATION && need->spares_first_iteration))
        return true;
    forecast_learn(forecast, &need->is_met[horizon]);
    return forecast_meet(forecast, need->first, horizon) &&
           forecast_meet(forecast, need->second, horizon) &&
           (!need->room ||
            forecast_require(forecast, (struct form){.value = need->room}, need->site, horizon));
}

bool forecast_require(struct forecast *forecast, struct form room, ir_block site,
                      enum horizon horizon)
{
    struct query query = {forecast, site, horizon, true};
    return room.value && forecast_meet(forecast, room.needs, horizon) &&
           require_fixed(forecast, least_of(&query, room.value));
}

/* A test of two extents adds up their four ends. */
static bool is_fit_for_sums(polynomial end)
{
    if (!end || end->count > POLYNOMIAL_MAX_TERMS / 4)
        return false;
    each_term (term, end)
        if (bits_of_coefficient(term) > FORECAST_SUM_BITS)
            return false;
    return true;
}

bool forecast_extent(struct forecast *forecast, const struct ir_reference *place, ir_value bytes,
                     ir_block site, struct extent *extent)
{
    struct query query = {forecast, site, EVERY_ITERATION, false};
    struct form address = forecast_address(forecast, place, site);
    struct form size = forecast_exact(forecast, bytes, site);
    if (!address.value || !size.value || !forecast_meet(forecast, address.needs, EVERY_ITERATION) ||
        !forecast_meet(forecast, size.needs, EVERY_ITERATION))
        return false;
    extent->low = extreme(&query, address.value, LEAST);
    extent->high =
        extreme(&query, polynomial_add_scaled(forecast->arena, address.value, 1, size.value), MOST);
    return is_fit_for_sums(extent->low) && is_fit_for_sums(extent->high) &&
           forecast_require_terms(forecast, extent->low) &&
           require_computable(
               forecast, polynomial_add_scaled(forecast->arena, extent->high, -1, extent->low));
}

bool forecast_require_apart(struct forecast *forecast, struct extent a, struct extent b)
{
    int64_t after = 0, before = 0;
    bool knows_after = forecast_distance(forecast, a.low, b.high, &after);
    bool knows_before = forecast_distance(forecast, b.low, a.high, &before);
    if ((knows_after && after >= 0) || (knows_before && before >= 0))
        return true;
    return !(knows_after && knows_before) &&
           forecast_add_step(forecast, (struct step){STEP_APART, .extents = {a, b}});
}
