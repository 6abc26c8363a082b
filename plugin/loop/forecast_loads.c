/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which cells the guard may read.  In

       for (i = 0; i < n; i++) if (a[i]) s->count++;

   "s" may be null.  A load is safe if the first iteration is sure to touch the cell, if the code
   before the guard just has, or if the cell shares a page with one of those. */
#include "forecast.h"
#include "weft/accesses.h"

/* Cells further apart than this are too likely to lie in different pages. */
enum { NEARBY_BYTES = 256 };

/* The guard reads cells before it has shown that their writers leave them alone.  What it reads is
   what STMT sees in the first iteration only if no writer runs earlier. */
static bool precedes_writers(const struct outline *outline, ir_stmt stmt)
{
    vec_each (cell, &outline->cells)
        vec_each (writer, &(*cell)->writers)
            if (!outline_precedes(stmt, *writer))
                return false;
    return true;
}

/* Whether the operands of STMT rest on no load that a writer may have come before. */
static bool has_sure_operands(struct forecast *forecast, const ir_value_list *operands,
                              bool is_first)
{
    const struct outline *outline = forecast->outline;
    vec_each (operand, operands) {
        if (ir_loop_is_outside(outline->loop, *operand))
            continue;
        ir_stmt definition = ir_value_definition(*operand);
        const struct cell *cell = cells_accessed_by(outline, definition);
        ir_value_list more = ir_stmt_uses(forecast->arena, definition);
        if (--forecast->work_left <= 0 || !has_sure_operands(forecast, &more, is_first) ||
            (cell && cell->writers.count > 0 &&
             !(is_first && precedes_writers(outline, definition))))
            return false;
    }
    return true;
}

/* Whether ACCESS is at the address that the guard computes: in the first iteration, or in any. */
static bool has_sure_address(struct forecast *forecast, ir_stmt access, bool is_first)
{
    ir_value_list operands = ir_access_names(forecast->arena, access);
    return has_sure_operands(forecast, &operands, is_first);
}

/* A search of all the paths of the first iteration for an access to GOAL, or to memory within REACH
   bytes of it. */
struct journey {
    struct forecast *forecast;
    const struct cell *goal;
    int64_t reach;
    struct ir_interval touched; /* the first bytes of what it has met, from that of GOAL */
    struct pointer_map seen;
};

static bool is_goal(const struct journey *journey, const struct cell *cell)
{
    const struct outline *outline = journey->forecast->outline;
    if (!cell || cell == journey->goal)
        return cell != NULL;
    const struct ir_reference *a = &cell->place, *b = &journey->goal->place;
    return !a->base_is_object && !b->base_is_object && a->index_count + b->index_count == 0 &&
           cells_invariant(outline, a->base) == cells_invariant(outline, b->base) &&
           (uint64_t)a->offset - b->offset + journey->reach < 2 * (uint64_t)journey->reach;
}

static bool arrive(struct journey *journey, ir_stmt access, bool is_first)
{
    int64_t offset = cells_accessed_by(journey->forecast->outline, access)->place.offset -
                     journey->goal->place.offset;
    journey->touched = interval_hull(journey->touched, (struct ir_interval){offset, offset});
    return has_sure_address(journey->forecast, access, is_first);
}

static bool was_accessed(struct journey *journey)
{
    const struct forecast *forecast = journey->forecast;
    vec_each (access, &forecast->outline->accesses)
        if (forecast->accessed && is_goal(journey, cells_accessed_by(forecast->outline, *access)) &&
            ir_block_dominates(ir_stmt_block(*access), forecast->accessed) &&
            arrive(journey, *access, false))
            return true;
    return false;
}

static bool holds_goal(const struct journey *journey, ir_loop loop)
{
    const struct outline *outline = journey->forecast->outline;
    vec_each (access, &outline->accesses)
        if (is_goal(journey, cells_accessed_by(outline, *access)) &&
            ir_loop_contains(loop, ir_stmt_block(*access)))
            return true;
    return false;
}

static bool leads_to_goal(struct journey *journey, ir_block block);

/* An inner loop that does not hold the goal must come to its regular end. */
static bool follow(struct journey *journey, ir_edge edge)
{
    struct forecast *forecast = journey->forecast;
    ir_loop loop = ir_block_loop(ir_edge_source(edge));
    ir_edge end = forecast->unknowns.items[forecast_counter(forecast, loop)].exit;
    bool passes_through = !holds_goal(journey, loop);
    if (edge == ir_loop_back_edge(loop))
        return passes_through && end;
    if (!outline_is_left_by(forecast->outline, edge) ||
        (passes_through && edge == end && outline_keeps(forecast->outline, ir_edge_target(edge))))
        return leads_to_goal(journey, ir_edge_target(edge));
    if (!precedes_writers(forecast->outline, ir_last_stmt(ir_edge_source(edge))))
        return false;
    return passes_through ? *forecast_flag(forecast, edge)
                          : forecast_rule_out(forecast, edge, FIRST_ITERATION);
}

static bool leads_to_goal(struct journey *journey, ir_block block)
{
    struct forecast *forecast = journey->forecast;
    if (pointer_map_get(&journey->seen, block))
        return true;
    pointer_map_put(forecast->arena, &journey->seen, block, block);
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt)) {
        if (is_goal(journey, cells_accessed_by(forecast->outline, stmt)))
            return arrive(journey, stmt, true);
        if (outline_may_stop_at(stmt) && !*forecast_flag(forecast, stmt))
            return false;
    }
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (!follow(journey, ir_block_successor(block, i)))
            return false;
    return true;
}

/* Ruling out an exit takes the loads before it, and never one that it protects. */
static bool is_touched(struct journey *journey)
{
    struct forecast *forecast = journey->forecast;
    bool *is_sought = forecast_flag(forecast, journey->goal);
    if (*is_sought)
        return false;
    int step_count = forecast->steps.count;
    *is_sought = true;
    bool is_sure =
        was_accessed(journey) || leads_to_goal(journey, ir_loop_header(forecast->outline->loop));
    *is_sought = false;
    if (!is_sure)
        forecast_undo(forecast, step_count);
    return is_sure;
}

bool forecast_cell_extent(struct forecast *forecast, const struct cell *cell, struct extent *extent)
{
    ir_value bytes = ir_integer(ir_offset_type(), ir_type_size(cell->place.cell.type));
    return forecast_extent(forecast, &cell->place, bytes, ir_stmt_block(cell->accesses.items[0]),
                           extent);
}

static bool shares_page(struct forecast *forecast, const struct cell *cell)
{
    struct journey journey = {forecast, cell, .reach = NEARBY_BYTES};
    struct extent own;
    if (!is_touched(&journey) || !forecast_cell_extent(forecast, cell, &own))
        return false;
    struct extent all = {
        polynomial_offset(forecast->arena, own.low, journey.touched.least),
        journey.touched.most > 0
            ? polynomial_offset(forecast->arena, own.low, journey.touched.most + CELL_MAX_BYTES)
            : own.high};
    return forecast_add_step(forecast, (struct step){STEP_ONE_PAGE, .extents = {all}});
}

static bool is_readable(struct forecast *forecast, const struct cell *cell)
{
    return ir_load_is_always_safe(cell->load) ||
           is_touched(&(struct journey){forecast, .goal = cell}) || shares_page(forecast, cell);
}

bool forecast_require_value(struct forecast *forecast, ir_value invariant)
{
    if (ir_loop_is_outside(forecast->outline->loop, invariant) ||
        *forecast_flag(forecast, invariant))
        return true;
    ir_stmt definition = ir_value_definition(invariant);
    ir_value_list operands = ir_stmt_uses(forecast->arena, definition);
    vec_each (operand, &operands)
        if (!forecast_require_value(forecast, cells_invariant(forecast->outline, *operand)))
            return false;
    const struct cell *cell = cells_accessed_by(forecast->outline, definition);
    if (--forecast->work_left <= 0 || (cell && !is_readable(forecast, cell)))
        return false;
    forecast_learn(forecast, forecast_flag(forecast, invariant));
    return true;
}
