/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sinking of partially dead code: a computation moves down to where its result is needed.

       x = y * z;                   if (c) {
       if (c)                           x = y * z;
           w = x * z;                   w = x * z;
                                    }

   The new place is dominated by the old, dominates all uses, and is in no further loop.  A load or
   pure call passes nothing that may write what it reads: in "x = *p; *q = 0; if (c) w = x;" it
   stays.  sink_stores.c does the same for stores, and cross_jump.c sinks into merge points. */
#include "sink.h"
#include "replacements.h"

#include "weft/pointer_map.h"

struct sinking {
    struct pass_context *context;
    struct arena *arena;
    ir_stmt stmt;
    ir_block home;
    long steps;
};

/* The start of a block, or else an edge out of it. */
struct place {
    ir_block block;
    ir_edge edge;
};

static double frequency_of(struct place place)
{
    return ir_block_frequency(place.block) * (place.edge ? ir_edge_probability(place.edge) : 1);
}

/* Find */

static void include_use(struct sinking *sinking, struct place *common, struct place use)
{
    if (!common->block)
        *common = use;
    if (common->edge != use.edge)
        common->edge = NULL;
    while (!ir_block_dominates(common->block, use.block))
        common->block = --sinking->steps < 0 ? sinking->home : ir_block_dominator(common->block);
}

static void include_phi(struct sinking *sinking, struct place *common, ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    for (int i = 0; i < ir_block_predecessor_count(block) && --sinking->steps >= 0; i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (ir_phi_argument(phi, edge) == ir_stmt_result(sinking->stmt))
            include_use(sinking, common, (struct place){ir_edge_source(edge), edge});
    }
}

/* The last place that dominates all uses; no block if there are none. */
static struct place latest_place(struct sinking *sinking)
{
    struct place common = {0};
    ir_stmt_list users = ir_name_users(sinking->arena, ir_stmt_result(sinking->stmt));
    vec_each (user, &users)
        if (ir_stmt_kind(*user) == IR_STMT_PHI)
            include_phi(sinking, &common, *user);
        else
            include_use(sinking, &common, (struct place){ir_stmt_block(*user), NULL});
    return common;
}

/* GCC's loop passes want a latch to stay empty. */
static bool is_latch(struct place place)
{
    if (!place.edge && ir_block_successor_count(place.block) == 1 && !ir_first_stmt(place.block))
        place.edge = ir_block_successor(place.block, 0);
    return place.edge && ir_block_dominates(ir_edge_target(place.edge), place.block);
}

static bool is_suitable(const struct sinking *sinking, struct place place)
{
    if (place.edge &&
        (ir_edge_is_special(place.edge) || ir_block_successor_count(place.block) == 1))
        return false;
    ir_block within = place.edge ? ir_edge_target(place.edge) : place.block;
    bool enters_loop = !ir_loop_contains(ir_block_loop(within), sinking->home) &&
                       !ir_loop_contains(ir_block_loop(place.block), sinking->home);
    return !enters_loop && !is_latch(place) && !has_special_entry(within);
}

/* The first of the least frequent places on the way to LATEST. */
static struct place best_place(struct sinking *sinking, struct place latest)
{
    struct place best = {0}, place = latest;
    while ((place.edge || place.block != sinking->home) && --sinking->steps >= 0) {
        if ((!best.block || frequency_of(place) <= frequency_of(best)) &&
            is_suitable(sinking, place))
            best = place;
        place = (struct place){place.edge ? place.block : ir_block_dominator(place.block), NULL};
    }
    return best;
}

/* Legality */

/* An exception flag or an overflow trap must not get lost on the paths that skip the result. */
static bool may_be_skipped(ir_stmt stmt)
{
    if (ir_stmt_memory_use(stmt) || !ir_stmt_may_trap(stmt))
        return true;
    if (ir_stmt_kind(stmt) == IR_STMT_CALL)
        return !ir_call_is_of_library(stmt);
    enum ir_operation operation = ir_stmt_computation(stmt).operation;
    return (operation == IR_DIVIDE || operation == IR_REMAINDER) &&
           ir_type_kind(ir_value_type(ir_stmt_result(stmt))) == IR_INTEGER;
}

/* A store may change the type of its memory, so types do not tell it from what came before. */
bool sink_must_precede(struct arena *arena, ir_stmt access, ir_stmt later)
{
    if (!ir_stmt_memory_use(later))
        return false;
    if (!ir_stmt_memory_definition(access) && ir_stmt_kind(access) != IR_STMT_LOAD)
        return ir_stmt_memory_definition(later);
    struct arena_mark mark = arena_mark(arena);
    struct ir_footprint *place = ir_footprint_of_access(arena, access);
    bool must = ir_may_reuse(later, place) ||
                (ir_stmt_memory_definition(access) && ir_may_read(later, place));
    arena_release(arena, mark);
    return must;
}

static bool is_held_from(struct sinking *sinking, ir_stmt first)
{
    for (ir_stmt later = first; later; later = ir_next_event(later))
        if (--sinking->steps < 0 || sink_must_precede(sinking->arena, sinking->stmt, later))
            return true;
    return false;
}

static void add_predecessors(struct arena *arena, ir_block_list *pending, ir_block block)
{
    for (int i = 0; i < ir_block_predecessor_count(block); i++)
        vec_push(arena, pending, ir_edge_source(ir_block_predecessor(block, i)));
}

/* Whether memory may change on some path to PLACE.  Going back, they all end at home. */
static bool is_held_before(struct sinking *sinking, struct place place)
{
    ir_block_list pending = {0};
    struct pointer_map seen = {0};
    if (place.edge)
        vec_push(sinking->arena, &pending, place.block);
    else
        add_predecessors(sinking->arena, &pending, place.block);
    while (pending.count > 0) {
        ir_block block = pending.items[--pending.count];
        if (block == sinking->home || pointer_map_get(&seen, block))
            continue;
        if (--sinking->steps < 0 || is_held_from(sinking, ir_first_event(block)))
            return true;
        pointer_map_put(sinking->arena, &seen, block, block);
        add_predecessors(sinking->arena, &pending, block);
    }
    return is_held_from(sinking, ir_next_event(sinking->stmt));
}

/* The gain */

static bool is_rarer(ir_stmt stmt, double frequency, long percent)
{
    return frequency * 100 < ir_block_frequency(ir_stmt_block(stmt)) * (double)(100 - percent);
}

static void report_missed(struct pass_context *context, ir_stmt stmt, const char *reason)
{
    struct arena *arena = pass_arena(context);
    remark_missed(
        remark_location(stmt), pass_name(PASS_SINK),
        arena_format(arena, "kept a partially dead %s: %s", movable_noun(arena, stmt), reason));
}

bool sink_decide(struct pass_context *context, ir_stmt stmt, double frequency)
{
    struct arena *arena = pass_arena(context);
    if (!pass_forced(context) &&
        !is_rarer(stmt, frequency, pass_param(context, PARAM_SINK_MIN_SAVING))) {
        report_missed(context, stmt, "it is too seldom dead (sink-min-saving)");
        return false;
    }
    if (!pass_claim_rewrite(context))
        return false;
    remark_optimized(remark_location(stmt), pass_name(PASS_SINK),
                     arena_format(arena, "sank a partially dead %s", movable_noun(arena, stmt)));
    return true;
}

static bool sink_statement(struct pass_context *context, ir_stmt stmt)
{
    struct sinking sinking = {context, pass_arena(context), stmt, ir_stmt_block(stmt),
                              pass_param(context, PARAM_MAX_MOTION_STEPS)};
    struct ir_expression key;
    struct place place = latest_place(&sinking);
    if (place.block)
        place = best_place(&sinking, place);
    if (!place.block || sinking.steps < 0 || !is_rarer(stmt, frequency_of(place), 1) ||
        !movable_expression(stmt, &key) || !may_be_skipped(stmt))
        return false;
    if (ir_stmt_memory_use(stmt) && is_held_before(&sinking, place)) {
        report_missed(context, stmt,
                      sinking.steps < 0 ? "its use is too far away; raise max-motion-steps"
                                        : "what it reads may be overwritten before it is needed");
        return false;
    }
    if (!sink_decide(context, stmt, frequency_of(place)))
        return false;
    struct ir_builder builder =
        ir_builder_at_start(place.edge ? ir_split_edge(place.edge) : place.block);
    ir_move_stmt(&builder, stmt);
    return true;
}

/* Backward, so that a computation follows its users down. */
static bool sink_computations(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    ir_block_list blocks = ir_function_blocks(arena);
    ir_stmt_list stmts = {0};
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_stmt_result(stmt))
                vec_push(arena, &stmts, stmt);
    ir_compute_dominators();
    bool changed = false;
    for (int i = stmts.count - 1; i >= 0; i--) {
        struct arena_mark mark = arena_mark(arena);
        changed |= sink_statement(context, stmts.items[i]);
        arena_release(arena, mark);
    }
    return changed;
}

bool sink_optimize(struct pass_context *context)
{
    bool changed = sink_common_tails(context);
    changed |= sink_overwritten_stores(context);
    changed |= sink_computations(context);
    if (changed)
        ir_finish_edits();
    return changed;
}
