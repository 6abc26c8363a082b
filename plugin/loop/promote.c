/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Register promotion behind a run-time test.

       for (i = 0; i < n; i++)          if (n is large, and buf[pos .. pos + n) misses *w) {
           w->buf[w->pos++] = s[i];         buf = w->buf, pos = w->pos;
                                            for (i = 0; i < n; i++)
                                                buf[pos++] = s[i];
                                            w->pos = pos;
                                        } else
                                            the original loop

   A cell may live in a register if no other statement writes it.  Its stores may wait for the exits
   if, what is more, none reads it and none can stop the program; otherwise they stay, and only its
   loads go.  The addresses are forecast as if all that were so, and then it is: the first access to
   hit a cell would have had its forecast address.  With "w->buf = (char *)&w->pos" the first store
   moves the second, and the test fails.

   A store at an exit happens only if the loop has made one.

   After Lu and Cooper, "Register Promotion in C Programs", as told by Cooper, McKinley and Torczon;
   the test stands in for their points-to analysis. */
#include <string.h>

#include "guard.h"

struct promotion {
    const struct cell *cell;
    polynomial address;
    bool delays_stores;
    ir_value variable, initial;
    ir_value is_dirty; /* a variable; null if a comparison with INITIAL tells */
};

struct plan {
    struct outline *outline;
    struct forecast *forecast;
    VEC(struct promotion) promotions;
    ir_block accessed;   /* see struct forecast */
    ir_block unreadable; /* the busiest that touches a cell which the guard may not read */
    const char *obstacle;
    ir_location obstacle_location;
};

static const char *name_of(const struct plan *plan, const struct cell *cell)
{
    return cells_describe(plan->outline->arena, &cell->place);
}

/* Only the first obstacle is kept: the others often follow from it. */
static bool refuse(struct plan *plan, const struct cell *cell, ir_stmt culprit, const char *reason)
{
    if (!plan->obstacle) {
        plan->obstacle = arena_format(plan->outline->arena, "'%s' stays in memory: %s",
                                      name_of(plan, cell), reason);
        plan->obstacle_location =
            culprit ? ir_stmt_location(culprit) : ir_loop_location(plan->outline->loop);
    }
    return false;
}

/* Whatever the index, an access to a variable stays inside it. */
static bool require_clear_of(struct forecast *forecast, struct extent cell,
                             const struct ir_reference *place, ir_value bytes, ir_block site)
{
    struct extent extent;
    int step_count = forecast->steps.count;
    if (forecast_extent(forecast, place, bytes, site, &extent))
        return forecast_require_apart(forecast, cell, extent);
    forecast_undo(forecast, step_count);
    int64_t size = place->base_is_object ? ir_object_size(place->base) : 0;
    struct ir_reference whole = {.base = place->base, .base_is_object = true};
    return size > 0 &&
           forecast_extent(forecast, &whole, ir_integer(ir_offset_type(), size), site, &extent) &&
           forecast_require_apart(forecast, cell, extent);
}

static bool require_missed_by(struct forecast *forecast, struct extent cell, ir_stmt stmt,
                              bool counts_reads)
{
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    ir_block site = ir_stmt_block(stmt);
    struct ir_transfer transfer;
    if (kind == IR_STMT_TRANSFER)
        return ir_stmt_transfer(stmt, &transfer) &&
               require_clear_of(forecast, cell, &transfer.to, transfer.bytes, site) &&
               (transfer.clears || !counts_reads ||
                require_clear_of(forecast, cell, &transfer.from, transfer.bytes, site));
    struct ir_reference place;
    return (kind == IR_STMT_LOAD || kind == IR_STMT_STORE) && ir_stmt_reference(stmt, &place) &&
           require_clear_of(forecast, cell, &place,
                            ir_integer(ir_offset_type(), ir_type_size(place.cell.type)), site);
}

/* Returns the first of STMTS that may touch CELL all the same, or null. */
static ir_stmt require_missed_by_all(struct forecast *forecast, struct extent cell,
                                     const ir_stmt_list *stmts, bool counts_reads)
{
    vec_each (stmt, stmts)
        if (!require_missed_by(forecast, cell, *stmt, counts_reads))
            return *stmt;
    return NULL;
}

static bool can_delay_stores(struct plan *plan, const struct cell *cell, struct extent extent)
{
    int step_count = plan->forecast->steps.count;
    bool can = cell->store && !plan->outline->is_watched &&
               !require_missed_by_all(plan->forecast, extent, &cell->writers, true) &&
               !require_missed_by_all(plan->forecast, extent, &cell->bystanders, true);
    if (!can)
        forecast_undo(plan->forecast, step_count);
    return can;
}

static bool can_read(struct plan *plan, const struct cell *cell)
{
    if (!cell->load || forecast_require_value(plan->forecast, ir_stmt_result(cell->load)))
        return true;
    vec_each (access, &cell->accesses)
        if (!plan->unreadable ||
            ir_block_frequency(ir_stmt_block(*access)) > ir_block_frequency(plan->unreadable))
            plan->unreadable = ir_stmt_block(*access);
    return false;
}

/* False if the forecast must not take CELL for one. */
static bool plan_cell(struct plan *plan, const struct cell *cell)
{
    struct extent extent;
    if (!can_read(plan, cell) || !forecast_cell_extent(plan->forecast, cell, &extent))
        return refuse(plan, cell, cell->accesses.items[0],
                      "it may not be readable before the loop; copy it to a local variable");
    bool delays_stores = can_delay_stores(plan, cell, extent);
    ir_stmt writer = delays_stores || !cell->load
                         ? NULL
                         : require_missed_by_all(plan->forecast, extent, &cell->writers, false);
    if (writer)
        return refuse(plan, cell, writer,
                      "this may change it, at addresses that cannot be told before the loop; copy "
                      "it to a local variable, or use 'restrict'");
    if (delays_stores || (cell->load && cell->writers.count > 0))
        vec_push(plan->outline->arena, &plan->promotions,
                 ((struct promotion){cell, extent.low, .delays_stores = delays_stores}));
    return true;
}

static const struct cell *first_contested(const struct outline *outline)
{
    vec_each (cell, &outline->cells)
        if ((*cell)->is_contested)
            return *cell;
    return NULL;
}

/* Each cell that fails is given up, and with it all that the forecast drew from it. */
static bool plan_loop(struct plan *plan)
{
    struct outline *outline = plan->outline;
    size_t excluded = 0;
    do {
        cells_find(outline);
        cells_find_conflicts(outline);
        excluded = outline->excluded.count;
        const struct cell *contested = first_contested(outline);
        if (!contested)
            return false;
        plan->promotions.count = 0;
        plan->forecast = forecast_create(outline);
        plan->forecast->accessed = plan->accessed;
        if (!forecast_count(plan->forecast))
            return refuse(plan, contested, NULL,
                          "the number of iterations is not known before the loop; copy it to a "
                          "local variable");
        vec_each (cell, &outline->cells)
            if ((*cell)->is_contested && !plan_cell(plan, *cell))
                cells_exclude(outline, *cell);
        if (!forecast_rule_out_detours(plan->forecast))
            return refuse(plan, contested, ir_last_stmt(ir_edge_source(outline->detours.items[0])),
                          "this branch may lead to a call; copy it to a local variable");
    } while (outline->excluded.count > excluded);
    return plan->promotions.count > 0;
}

static double savings(const struct plan *plan)
{
    double saved = 0;
    vec_each (promotion, &plan->promotions)
        vec_each (access, &promotion->cell->accesses)
            if (promotion->delays_stores || ir_stmt_kind(*access) == IR_STMT_LOAD)
                saved += outline_cost(plan->outline, *access);
    return saved;
}

static bool is_worthwhile(struct plan *plan)
{
    if (!plan_loop(plan))
        return false;
    const char *reason = guard_finish(plan->forecast, savings(plan), false);
    return !reason || refuse(plan, plan->promotions.items[0].cell, NULL, reason);
}

/* A cell that only some iterations update is told to have changed by its value.  That keeps the
   loop fit for vectors, which a flag would not. */
static bool needs_flag(const struct outline *outline, const struct cell *cell)
{
    bool needs = false;
    vec_each (store, &cell->accesses) {
        bool follows_load = ir_stmt_kind(*store) == IR_STMT_LOAD;
        for (const ir_stmt *load = cell->accesses.items; load < store; load++)
            follows_load |= ir_stmt_kind(*load) == IR_STMT_LOAD && outline_precedes(*load, *store);
        needs |= !follows_load ||
                 (ir_stmt_kind(*store) == IR_STMT_STORE &&
                  ir_block_dominates(ir_stmt_block(*store), ir_loop_latch(outline->loop)));
    }
    return needs;
}

static void load_cell(struct guard *guard, struct promotion *promotion)
{
    const struct cell *cell = promotion->cell;
    promotion->initial = cell->load ? guard_value(guard, ir_stmt_result(cell->load))
                                    : ir_zero(cell->place.cell.type);
    promotion->variable = ir_new_variable(cell->place.cell.type);
    ir_build_assign(&guard->builder, promotion->variable, promotion->initial);
    if (promotion->delays_stores && needs_flag(guard->forecast->outline, cell)) {
        promotion->is_dirty = ir_new_variable(ir_boolean_type());
        ir_build_assign(&guard->builder, promotion->is_dirty, ir_zero(ir_boolean_type()));
    }
}

/* Reals are compared by their bits. */
static ir_value build_differs(struct ir_builder *builder, ir_value a, ir_value b)
{
    struct ir_computation test = {IR_NOT_EQUAL, 2, {a, b}};
    ir_type type = ir_value_type(a);
    for (int i = 0; i < 2 && ir_type_kind(type) == IR_REAL; i++)
        test.operands[i] =
            ir_build_operation(builder, ir_integer_type(8 * ir_type_size(type), true),
                               &(struct ir_computation){IR_REINTERPRET, 1, {test.operands[i]}});
    return ir_build_operation(builder, ir_boolean_type(), &test);
}

static void store_on_exit(const struct promotion *promotion, const struct ir_place *place,
                          ir_edge exit)
{
    struct ir_builder builder = ir_builder_at_end(ir_split_edge(exit));
    ir_value value = ir_build_read(&builder, promotion->variable);
    ir_value has_changed = promotion->is_dirty ? ir_build_read(&builder, promotion->is_dirty)
                                               : build_differs(&builder, value, promotion->initial);
    builder = ir_builder_if(ir_block_successor(builder.block, 0), has_changed, 0.9);
    builder.location = ir_stmt_location(promotion->cell->store);
    ir_build_store(&builder, place, value, NULL);
}

/* From the cell's own pointer, so that GCC can still tell what it points to. */
static struct ir_place place_of(struct guard *guard, const struct promotion *promotion)
{
    struct forecast *forecast = guard->forecast;
    const struct ir_reference *place = &promotion->cell->place;
    struct ir_reference bare = {.base = place->base, .base_is_object = place->base_is_object};
    polynomial offset = polynomial_add_scaled(forecast->arena, promotion->address, -1,
                                              forecast_address(forecast, &bare, NULL).value);
    ir_value base = bare.base_is_object
                        ? ir_object_address(bare.base)
                        : guard_value(guard, cells_invariant(forecast->outline, bare.base));
    return (struct ir_place){
        ir_build_binary(&guard->builder, IR_POINTER_ADD, base, guard_polynomial(guard, offset)), 0,
        place->cell, 1};
}

static void store_on_exits(struct guard *guard, const struct promotion *promotion)
{
    const struct outline *outline = guard->forecast->outline;
    struct ir_place place = place_of(guard, promotion);
    ir_edge_list exits = ir_loop_exits(outline->arena, outline->loop);
    vec_each (exit, &exits)
        if (outline_keeps(outline, ir_edge_source(*exit)) && !ir_edge_is_impossible(*exit))
            store_on_exit(promotion, &place, *exit);
}

static void replace_access(const struct promotion *promotion, ir_stmt access)
{
    struct ir_builder builder = ir_builder_before(access);
    if (ir_stmt_kind(access) == IR_STMT_LOAD) {
        ir_replace_uses(ir_stmt_result(access), ir_build_read(&builder, promotion->variable));
        ir_remove_stmt(access);
        return;
    }
    ir_build_assign(&builder, promotion->variable, ir_stmt_computation(access).operands[0]);
    if (promotion->is_dirty)
        ir_build_assign(&builder, promotion->is_dirty, ir_one(ir_boolean_type()));
    if (promotion->delays_stores)
        ir_remove_stmt(access);
}

/* The members of a container go by its name. */
static void report(const struct plan *plan)
{
    const char *names = NULL;
    vec_each (promotion, &plan->promotions) {
        const char *name =
            arena_format(plan->outline->arena, "'%s'", name_of(plan, promotion->cell));
        if (!names || !strstr(names, name))
            names = names ? arena_format(plan->outline->arena, "%s, %s", names, name) : name;
    }
    remark_optimized(ir_loop_location(plan->outline->loop), pass_name(PASS_PROMOTE),
                     arena_format(plan->outline->arena, "kept %s in %s", names,
                                  plan->promotions.count > 1 ? "registers" : "a register"));
}

static void rewrite(struct plan *plan)
{
    report(plan);
    widening_list widenings = widen_find(plan->forecast);
    struct guard guard = guard_begin(plan->forecast);
    vec_each (promotion, &plan->promotions) {
        load_cell(&guard, promotion);
        if (promotion->delays_stores)
            store_on_exits(&guard, promotion);
    }
    widen_apply(&guard, &widenings);
    vec_each (promotion, &plan->promotions)
        vec_each (access, &promotion->cell->accesses)
            replace_access(promotion, *access);
    ir_loops_refresh();
}

/* Starts afresh, for a guard that runs once ACCESSED has, if that is not null. */
static bool replan(struct plan *plan, ir_block accessed)
{
    *plan = (struct plan){plan->outline, .accessed = accessed};
    return outline_draw(plan->outline) && is_worthwhile(plan);
}

/* Waiting for a block has to gain a good deal more, since the block may never run. */
static bool choose_plan(struct plan *plan)
{
    bool is_planned = is_worthwhile(plan);
    if (!plan->unreadable)
        return is_planned;
    double at_once = is_planned ? savings(plan) : 0;
    return (replan(plan, plan->unreadable) && savings(plan) >= 2 * at_once) ||
           (is_planned && replan(plan, NULL));
}

static bool writes_memory(const struct outline *outline)
{
    vec_each (access, &outline->accesses)
        if (ir_stmt_memory_definition(*access))
            return true;
    return false;
}

static bool promote_loop(struct outline *outline)
{
    struct plan plan = {.outline = outline};
    if (outline->has_inner_loops || !writes_memory(outline))
        return false;
    bool is_planned = choose_plan(&plan);
    if (!is_planned && plan.obstacle)
        remark_missed(plan.obstacle_location, pass_name(PASS_PROMOTE), plan.obstacle);
    if (!is_planned || !pass_claim_rewrite(outline->pass))
        return false;
    if (plan.accessed)
        prologue_add(outline, plan.accessed);
    /* The loop now starts from other values. */
    if (!plan.accessed || replan(&plan, plan.accessed))
        rewrite(&plan);
    return true;
}

bool promote_run(struct pass_context *context)
{
    return outline_each_loop(context, PASS_PROMOTE, promote_loop);
}
