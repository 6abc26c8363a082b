/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How long the loops may run.  An exit that every iteration passes, and whose room shrinks by the
   same step in each, bounds the counter.  Other exits only make a loop shorter. */
#include "forecast.h"

/* The loop goes on at most while ROOM, which falls with the counter, is not negative. */
static bool bound_counter(struct forecast *forecast, int id, struct form room, ir_edge exit)
{
    struct arena *arena = forecast->arena;
    ir_loop loop = forecast->unknowns.items[id].loop;
    polynomial value = forecast_expand(forecast, room.value);
    polynomial step = polynomial_scale(arena, polynomial_coefficient(arena, value, id), -1);
    polynomial first = polynomial_without(arena, value, id);
    if (!step || forecast_interval(forecast, step, NULL).most <= 0 ||
        !forecast_is_steady(forecast, step, forecast->outline->loop) ||
        !forecast_is_steady(forecast, first, loop))
        return false;
    struct unknown *counter = &forecast->unknowns.items[id];
    counter->most = first;
    counter->divisor = step;
    counter->exit = exit;
    counter->needs = room.needs;
    return true;
}

/* With steps greater than one, "p != end" stops the loop only if the step divides the distance. */
static struct form room_until_equal(struct forecast *forecast, int id,
                                    const struct comparison *comparison, ir_block site)
{
    struct arena *arena = forecast->arena;
    struct form room = forecast_difference(forecast, forecast_value(forecast, comparison->right),
                                           forecast_value(forecast, comparison->left));
    polynomial gap = forecast_expand(forecast, room.value);
    int64_t slope = 0;
    if (!polynomial_is_constant(polynomial_coefficient(arena, gap, id), &slope) || slope == 0)
        return (struct form){0};
    gap = polynomial_scale(arena, gap, slope < 0 ? 1 : -1);
    int64_t step = slope < 0 ? -slope : slope;
    polynomial distance = polynomial_without(arena, gap, id);
    room.value = polynomial_offset(arena, gap, -step);
    room = forecast_needing(forecast, room, distance, site);
    if (step == 1 || !distance)
        return room;
    if (!forecast_is_steady(forecast, distance, forecast->outline->loop))
        return (struct form){0};
    polynomial steps = forecast_quotient(forecast, distance, polynomial_constant(arena, step));
    return forecast_needing(
        forecast, room,
        polynomial_add_scaled(arena, polynomial_scale(arena, steps, step), -1, distance), site);
}

static bool count_by(struct forecast *forecast, int id, ir_edge exit)
{
    struct comparisons all = comparisons_on_edge(other_edge(exit));
    ir_block site = ir_edge_source(exit);
    for (const struct comparison *one = all.items; one < all.items + all.count; one++) {
        struct form room = one->relation == IR_NOT_EQUAL ? room_until_equal(forecast, id, one, site)
                                                         : forecast_room(forecast, one, site);
        if (bound_counter(forecast, id, room, exit))
            return true;
    }
    return false;
}

static ir_edge regular_exit(ir_block block, ir_loop loop)
{
    if (ir_block_loop(block) != loop || ir_block_successor_count(block) != 2 ||
        !ir_block_dominates(block, ir_loop_latch(loop)))
        return NULL;
    for (int i = 0; i < 2; i++) {
        ir_edge edge = ir_block_successor(block, i);
        if (!ir_loop_contains(loop, ir_edge_target(edge)) && !ir_edge_fails(edge))
            return edge;
    }
    return NULL;
}

/* The loop's own test is the last thing in it, or else the first; the others are checks. */
static bool count_loop(struct forecast *forecast, int id)
{
    ir_loop loop = forecast->unknowns.items[id].loop;
    ir_block latch = ir_loop_latch(loop);
    ir_edge last = ir_first_stmt(latch) ? NULL : regular_exit(ir_block_dominator(latch), loop);
    if (last && count_by(forecast, id, last))
        return true;
    vec_each (block, &forecast->outline->blocks) {
        ir_edge exit = regular_exit(*block, loop);
        if (exit && count_by(forecast, id, exit))
            return true;
    }
    return false;
}

static bool require_on_entry(struct forecast *forecast, polynomial room)
{
    return forecast_require(forecast, (struct form){.value = room},
                            ir_loop_header(forecast->outline->loop), EVERY_ITERATION);
}

bool forecast_require_trips(struct forecast *forecast, long trips)
{
    struct unknown counter = forecast->unknowns.items[OUTERMOST_COUNTER];
    return require_on_entry(
        forecast, polynomial_add_scaled(forecast->arena, counter.most, 1 - trips, counter.divisor));
}

/* Roughly how often the body of LOOP runs in all, or null. */
static polynomial iterations_of(struct forecast *forecast, ir_loop loop)
{
    struct arena *arena = forecast->arena;
    ir_loop outermost = forecast->outline->loop;
    struct unknown counter = forecast->unknowns.items[forecast_counter(forecast, loop)];
    if (!counter.exit || !forecast_is_steady(forecast, counter.most, outermost))
        return NULL;
    polynomial trips = polynomial_add_scaled(arena, counter.most, 1, counter.divisor);
    return loop == outermost
               ? trips
               : polynomial_multiply(arena, trips, iterations_of(forecast, ir_loop_parent(loop)));
}

/* A few iterations of the outermost loop may hold a lot of work. */
static void require_work(struct forecast *forecast, int counter_count, long least)
{
    polynomial room = polynomial_constant(forecast->arena, -least);
    for (int id = OUTERMOST_COUNTER + 1; id < counter_count; id++)
        room = polynomial_add_scaled(forecast->arena, room, 1,
                                     iterations_of(forecast, forecast->unknowns.items[id].loop));
    int step_count = forecast->steps.count;
    if (!require_on_entry(forecast, room))
        forecast_undo(forecast, step_count);
}

bool forecast_count(struct forecast *forecast)
{
    struct pass_context *pass = forecast->outline->pass;
    long trips = pass_param(pass, PARAM_MIN_GUARDED_TRIPS);
    int counter_count = forecast->unknowns.count;
    if (!count_loop(forecast, OUTERMOST_COUNTER) || !forecast_require_trips(forecast, 1))
        return false;
    for (int id = OUTERMOST_COUNTER + 1; id < counter_count; id++)
        count_loop(forecast, id);
    if (counter_count > 1 && !pass_forced(pass))
        require_work(forecast, counter_count, trips * trips);
    return true;
}
