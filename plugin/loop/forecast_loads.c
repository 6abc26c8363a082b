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

static bool was_accessed(struct forecast *forecast, const struct cell *cell)
{
    vec_each (access, &cell->accesses)
        if (forecast->accessed && ir_block_dominates(ir_stmt_block(*access), forecast->accessed) &&
            has_sure_address(forecast, *access, false))
            return true;
    return false;
}

struct journey {
    struct forecast *forecast;
    const struct cell *goal;
    struct pointer_map seen;
};

static bool holds_goal(const struct journey *journey, ir_loop loop)
{
    vec_each (access, &journey->goal->accesses)
        if (ir_loop_contains(loop, ir_stmt_block(*access)))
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
        if (cells_accessed_by(forecast->outline, stmt) == journey->goal)
            return has_sure_address(forecast, stmt, true);
        if (outline_may_stop_at(stmt) && !*forecast_flag(forecast, stmt))
            return false;
    }
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (!follow(journey, ir_block_successor(block, i)))
            return false;
    return true;
}

/* Ruling out an exit takes the loads before it, and never one that it protects. */
static bool is_touched(struct forecast *forecast, const struct cell *cell)
{
    bool *is_sought = forecast_flag(forecast, &cell->accesses);
    if (*is_sought)
        return false;
    int step_count = forecast->steps.count;
    struct journey journey = {forecast, cell, {0}};
    *is_sought = true;
    bool is_sure = was_accessed(forecast, cell) ||
                   leads_to_goal(&journey, ir_loop_header(forecast->outline->loop));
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

static bool is_nearby(const struct outline *outline, const struct ir_reference *a,
                      const struct ir_reference *b)
{
    return !a->base_is_object && !b->base_is_object && a->index_count + b->index_count == 0 &&
           cells_invariant(outline, a->base) == cells_invariant(outline, b->base) &&
           a->offset - b->offset < NEARBY_BYTES && b->offset - a->offset < NEARBY_BYTES;
}

static bool shares_page(struct forecast *forecast, const struct cell *cell)
{
    vec_each (other, &forecast->outline->cells) {
        struct extent own, others;
        if (*other != cell && is_nearby(forecast->outline, &cell->place, &(*other)->place) &&
            is_touched(forecast, *other))
            return forecast_cell_extent(forecast, cell, &own) &&
                   forecast_cell_extent(forecast, *other, &others) &&
                   extent_absorb(forecast, &own, others, NEARBY_BYTES) &&
                   forecast_add_step(forecast, (struct step){STEP_ONE_PAGE, .extents = {own}});
    }
    return false;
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
    if (--forecast->work_left <= 0 || (cell && !ir_load_is_always_safe(definition) &&
                                       !is_touched(forecast, cell) && !shares_page(forecast, cell)))
        return false;
    forecast_learn(forecast, forecast_flag(forecast, invariant));
    return true;
}
