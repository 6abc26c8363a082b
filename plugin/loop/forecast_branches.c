/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Branches in a forecast: what they say of the code below them, and showing which way they go. */
#include "forecast.h"

/* An unsigned number that is not zero is above it. */
static struct comparison as_order(struct comparison comparison)
{
    int64_t number = 0;
    if (comparison.relation == IR_NOT_EQUAL && ir_value_as_integer(comparison.right, &number) &&
        number > -INT64_MAX && ir_value_interval(comparison.left).least == number)
        return (struct comparison){comparison.right, IR_LESS, comparison.left};
    return comparison;
}

/* VALUE less the multiple of ROOM that cancels ID. */
static struct form cancel(struct forecast *forecast, polynomial value, int id, struct form room)
{
    struct arena *arena = forecast->arena;
    int64_t wanted = 0, given = 0;
    if (!room.value || forecast_innermost(forecast, room.value) != id ||
        !polynomial_is_constant(polynomial_coefficient(arena, value, id), &wanted) ||
        !polynomial_is_constant(polynomial_coefficient(arena, room.value, id), &given) ||
        wanted % given != 0 || wanted / given <= 0)
        return (struct form){0};
    room.value = polynomial_add_scaled(arena, value, -(wanted / given), room.value);
    return room;
}

static struct form apply_edge(struct forecast *forecast, polynomial value, int id, ir_edge edge)
{
    struct comparisons all = comparisons_on_edge(edge);
    struct form rest = {0};
    if (all.count == 0 || outline_is_left_by(forecast->outline, other_edge(edge)))
        return rest;
    for (int i = 0; !rest.value && i < all.count; i++) {
        struct comparison order = as_order(all.items[i]);
        if (order.relation != IR_NOT_EQUAL)
            rest =
                cancel(forecast, value, id, forecast_room(forecast, &order, ir_edge_source(edge)));
    }
    return rest;
}

struct form forecast_apply_condition(struct forecast *forecast, polynomial value, int id,
                                     ir_block site)
{
    struct form rest = {0};
    ir_loop loop = forecast->unknowns.items[id].loop;
    for (; !rest.value && site != ir_loop_header(loop) && ir_loop_contains(loop, site);
         site = ir_block_dominator(site))
        if (ir_block_predecessor_count(site) == 1 &&
            !ir_block_dominates(site, ir_loop_latch(ir_block_loop(site))))
            rest = apply_edge(forecast, value, id, ir_block_predecessor(site, 0));
    return rest;
}

static bool require_order(struct forecast *forecast, struct comparison order, ir_block site,
                          enum horizon horizon)
{
    int step_count = forecast->steps.count;
    bool holds = forecast_require(forecast, forecast_room(forecast, &order, site), site, horizon);
    if (!holds)
        forecast_undo(forecast, step_count);
    return holds;
}

/* Whether VALUE goes down as the loops run, to judge by its innermost unknown. */
static bool seems_to_fall(struct forecast *forecast, polynomial value)
{
    int id = value ? forecast_innermost(forecast, value) : NO_UNKNOWN;
    if (id == NO_UNKNOWN)
        return false;
    struct unknown unknown = forecast->unknowns.items[id];
    polynomial slope = polynomial_coefficient(forecast->arena, value, id);
    bool falls = slope && slope->terms[slope->count - 1].coefficient < 0;
    return unknown.kind == UNKNOWN_COUNTER ? falls
                                           : falls != seems_to_fall(forecast, unknown.least);
}

/* Two values differ if the one that moves toward the other does not reach it. */
static bool require_different(struct forecast *forecast, struct comparison comparison,
                              ir_block site, enum horizon horizon)
{
    const ir_value sides[] = {comparison.left, comparison.right};
    struct form difference = forecast_difference(forecast, forecast_value(forecast, sides[0]),
                                                 forecast_value(forecast, sides[1]));
    int lesser = seems_to_fall(forecast, difference.value);
    return require_order(forecast, (struct comparison){sides[lesser], IR_LESS, sides[!lesser]},
                         site, horizon) ||
           require_order(forecast, (struct comparison){sides[!lesser], IR_LESS, sides[lesser]},
                         site, horizon);
}

static bool require_comparison(struct forecast *forecast, struct comparison comparison,
                               ir_block site, enum horizon horizon)
{
    ir_value left = cells_invariant(forecast->outline, comparison.left);
    ir_value right = cells_invariant(forecast->outline, comparison.right);
    if (left && right)
        return forecast_require_value(forecast, left) && forecast_require_value(forecast, right) &&
               forecast_add_step(
                   forecast,
                   (struct step){STEP_HOLDS, .comparison = {left, comparison.relation, right}});
    comparison = as_order(comparison);
    return comparison.relation == IR_NOT_EQUAL
               ? require_different(forecast, comparison, site, horizon)
               : require_order(forecast, comparison, site, horizon);
}

bool forecast_rule_out(struct forecast *forecast, ir_edge edge, enum horizon horizon)
{
    bool *is_ruled_out = forecast_flag(forecast, edge);
    if (*is_ruled_out || ir_block_successor_count(ir_edge_source(edge)) != 2)
        return *is_ruled_out;
    int step_count = forecast->steps.count;
    struct comparisons all = comparisons_of_check(other_edge(edge));
    bool holds = all.are_sufficient;
    for (int i = 0; holds && i < all.count; i++)
        holds = require_comparison(forecast, all.items[i], ir_edge_source(edge), horizon);
    if (!holds)
        forecast_undo(forecast, step_count);
    else if (horizon == EVERY_ITERATION)
        forecast_learn(forecast, is_ruled_out);
    return holds;
}

/* As in "if (i != j) call();", which a guard could rule out only for a single iteration. */
static bool is_taken_unless_equal(const struct outline *outline, ir_edge edge)
{
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(ir_edge_source(edge)));
    return test.operation == (ir_edge_is_true(edge) ? IR_NOT_EQUAL : IR_EQUAL) &&
           ir_type_kind(ir_value_type(test.operands[0])) == IR_INTEGER &&
           !(cells_invariant(outline, test.operands[0]) &&
             cells_invariant(outline, test.operands[1]));
}

/* A detour that the data decide is there to be taken. */
bool forecast_rule_out_detours(struct forecast *forecast)
{
    bool holds = true;
    forecast->trusts_data = false;
    vec_each (detour, &forecast->outline->detours)
        holds = holds && !is_taken_unless_equal(forecast->outline, *detour) &&
                forecast_rule_out(forecast, *detour, EVERY_ITERATION);
    forecast->trusts_data = true;
    return holds;
}
