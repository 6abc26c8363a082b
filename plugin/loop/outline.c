/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which loops can have a guard, and which of their blocks the guarded version keeps. */
#include "outline.h"

#include "weft/accesses.h"
#include "weft/target.h"

bool outline_keeps(const struct outline *outline, ir_block block)
{
    return pointer_map_get(&outline->kept, block) != NULL;
}

bool outline_is_left_by(const struct outline *outline, ir_edge edge)
{
    return !outline_keeps(outline, ir_edge_target(edge)) ||
           !ir_loop_contains(ir_block_loop(ir_edge_source(edge)), ir_edge_target(edge));
}

/* The sanitizer's check will become a comparison and a branch. */
double outline_cost(const struct outline *outline, ir_stmt stmt)
{
    double header = ir_block_frequency(ir_loop_header(outline->loop));
    return (ir_is_bounds_check(stmt) ? 2 : ir_stmt_size(stmt)) *
           (header > 0 ? ir_block_frequency(ir_stmt_block(stmt)) / header : 1);
}

/* GCC will move the invariant operations by itself. */
double outline_iteration_cost(const struct outline *outline)
{
    double total = 0;
    vec_each (block, &outline->blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_stmt_memory_use(stmt) || !ir_stmt_result(stmt) ||
                !cells_invariant(outline, ir_stmt_result(stmt)))
                total += outline_cost(outline, stmt);
    return total;
}

bool outline_may_stop_at(ir_stmt stmt)
{
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    return kind == IR_STMT_OPERATION ? ir_type_overflow_traps(ir_value_type(ir_stmt_result(stmt)))
                                     : kind != IR_STMT_TRANSFER && ir_stmt_has_side_effects(stmt);
}

bool outline_precedes(ir_stmt first, ir_stmt second)
{
    if (ir_stmt_block(first) != ir_stmt_block(second))
        return ir_block_dominates(ir_stmt_block(first), ir_stmt_block(second));
    while (first && first != second)
        first = ir_next_stmt(first);
    return first != NULL;
}

static bool is_costly_call(ir_stmt stmt)
{
    return ir_stmt_kind(stmt) == IR_STMT_CALL && ir_stmt_memory_use(stmt) &&
           !ir_is_bounds_check(stmt);
}

static bool has_costly_call(ir_block block)
{
    ir_stmt stmt = ir_first_stmt(block);
    while (stmt && !is_costly_call(stmt))
        stmt = ir_next_stmt(stmt);
    return stmt != NULL;
}

/* The outermost branch that lets an iteration pass BLOCK by; null if there is none. */
static ir_edge detour_to(ir_block block)
{
    ir_block latch = ir_loop_latch(ir_block_loop(block));
    ir_edge detour = NULL;
    for (; !ir_block_dominates(block, latch); block = ir_block_dominator(block))
        if (ir_block_predecessor_count(block) == 1)
            detour = ir_block_predecessor(block, 0);
    return detour && ir_stmt_kind(ir_last_stmt(ir_edge_source(detour))) == IR_STMT_BRANCH ? detour
                                                                                          : NULL;
}

static bool lies_on_detour(const struct outline *outline, ir_block block)
{
    vec_each (detour, &outline->detours)
        if (ir_block_dominates(ir_edge_target(*detour), block))
            return true;
    return false;
}

static void find_detours(struct outline *outline, const ir_block_list *blocks)
{
    vec_each (block, blocks) {
        bool is_new = has_costly_call(*block) && !lies_on_detour(outline, *block);
        ir_edge detour = is_new ? detour_to(*block) : NULL;
        if (detour)
            vec_push(outline->arena, &outline->detours, detour);
    }
}

static bool defines_pinned_name(ir_stmt stmt)
{
    return ir_stmt_result(stmt) && ir_value_is_pinned(ir_stmt_result(stmt));
}

static bool take_statement(struct outline *outline, ir_stmt stmt)
{
    outline->size += ir_stmt_size(stmt);
    outline->is_watched |= outline_may_stop_at(stmt);
    return (!is_costly_call(stmt) || pass_forced(outline->pass)) &&
           ir_stmt_kind(stmt) != IR_STMT_ASM && !ir_stmt_is_volatile(stmt) &&
           !ir_stmt_may_throw(stmt) && !defines_pinned_name(stmt);
}

static bool take_block(struct outline *outline, ir_block block)
{
    vec_push(outline->arena, &outline->blocks, block);
    pointer_map_put(outline->arena, &outline->kept, block, block);
    ir_collect_memory_users(outline->arena, block, &outline->accesses);
    outline->has_inner_loops |= ir_block_loop(block) != outline->loop;
    for (ir_stmt phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
        if (defines_pinned_name(phi))
            return false;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (!take_statement(outline, stmt))
            return false;
    return !ir_block_is_irreducible(block) &&
           outline->size <= pass_param(outline->pass, PARAM_MAX_GUARDED_SIZE);
}

bool outline_draw(struct outline *outline)
{
    ir_loop loop = outline->loop;
    *outline = (struct outline){.pass = outline->pass,
                                .arena = outline->arena,
                                .loop = loop,
                                .function_cost = outline->function_cost};
    if (ir_loop_block_count(loop) > pass_param(outline->pass, PARAM_MAX_GUARDED_SIZE))
        return false;
    ir_block_list blocks = ir_loop_blocks(outline->arena, loop);
    find_detours(outline, &blocks);
    vec_each (block, &blocks)
        if (!lies_on_detour(outline, *block) && !take_block(outline, *block))
            return false;
    return outline_keeps(outline, ir_loop_latch(loop)) && ir_loop_can_be_copied(loop);
}

struct walk {
    struct pass_context *context;
    enum pass_id pass;
    bool (*improve)(struct outline *outline);
    double function_cost;
    int improved;
};

static bool visit(struct walk *walk, ir_loop loop)
{
    struct pass_context *own = pass_for_loop(walk->context, walk->pass, loop);
    if (!own || (ir_loop_is_cold(loop) && !pass_forced(own)))
        return false;
    struct outline outline = {.pass = own,
                              .arena = pass_arena(walk->context),
                              .loop = loop,
                              .function_cost = walk->function_cost};
    struct arena_mark mark = arena_mark(outline.arena);
    bool is_improved = outline_draw(&outline) && walk->improve(&outline);
    arena_release(outline.arena, mark);
    walk->improved += is_improved;
    if (is_improved && walk->improved == pass_param(walk->context, PARAM_MAX_GUARDED_LOOPS))
        remark_missed(ir_loop_location(loop), pass_name(walk->pass),
                      "the rest of the function's loops are left alone; raise max-guarded-loops");
    return is_improved;
}

/* Each rewrite repairs the SSA form of the whole function, hence the limit. */
static void visit_children(struct walk *walk, ir_loop parent)
{
    ir_compute_dominators();
    ir_loop_list children = ir_loop_children(pass_arena(walk->context), parent);
    vec_each (loop, &children)
        if (walk->improved < pass_param(walk->context, PARAM_MAX_GUARDED_LOOPS) &&
            !ir_loop_is_final(*loop) && !visit(walk, *loop))
            visit_children(walk, *loop);
}

static double function_cost(struct arena *arena)
{
    double cost = 0;
    ir_block_list blocks = ir_function_blocks(arena);
    vec_each (block, &blocks)
        cost += ir_block_frequency(*block) * ir_block_size(*block);
    return cost;
}

bool outline_each_loop(struct pass_context *context, enum pass_id pass,
                       bool (*improve)(struct outline *outline))
{
    if (!ir_function_has_loops() || ir_function_calls_setjmp() || ir_function_is_instrumented() ||
        target_pointer_bits() != 64)
        return false;
    struct walk walk = {context, pass, improve, function_cost(pass_arena(context)), 0};
    ir_loops_begin();
    visit_children(&walk, ir_root_loop());
    ir_loops_end(walk.improved > 0);
    return walk.improved > 0;
}
