/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moves a whole "if", "switch" or inner loop before the loop, if it computes the same values in
   every iteration and does nothing else. */
#include "licm.h"

/* Blocks with one way in and one way out.  They follow TEST, or else begin with INNER. */
struct structure {
    ir_stmt test;
    ir_loop inner;
    ir_stmt landmark; /* for remarks: TEST, or an exit test of INNER */
    ir_block_list blocks;
    struct pointer_map members;
    ir_edge_list frontier; /* the edges that leave it so far */
    ir_block join;         /* where they all lead in the end, or null if there is only one */
    bool has_loop;
};

/* The shape */

static bool has_block(const struct structure *structure, ir_block block)
{
    return pointer_map_get(&structure->members, block);
}

static void extend_frontier(struct arena *arena, struct structure *structure, ir_block block)
{
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (!has_block(structure, ir_edge_target(ir_block_successor(block, i))))
            vec_push(arena, &structure->frontier, ir_block_successor(block, i));
}

/* Takes in BLOCK, or the whole inner loop that it heads. */
static void absorb(const struct motion *motion, struct structure *structure, ir_block block)
{
    ir_block_list blocks = {&block, 1, 1};
    if (ir_block_loop(block) != motion->loop) {
        blocks = ir_loop_blocks(motion->arena, ir_block_loop(block));
        structure->has_loop = true;
    }
    ir_edge_list old = structure->frontier;
    structure->frontier = (ir_edge_list){0};
    vec_each (edge, &old)
        if (ir_edge_target(*edge) != block)
            vec_push(motion->arena, &structure->frontier, *edge);
    vec_each (member, &blocks) {
        vec_push(motion->arena, &structure->blocks, *member);
        pointer_map_put(motion->arena, &structure->members, *member, *member);
    }
    vec_each (member, &blocks)
        extend_frontier(motion->arena, structure, *member);
}

static int edges_to(const struct structure *structure, ir_block block)
{
    int count = 0;
    vec_each (edge, &structure->frontier)
        count += ir_edge_target(*edge) == block;
    return count;
}

/* A block that only the frontier leads to.  Null if there is none, or it leaves the loop. */
static ir_block next_block(const struct motion *motion, const struct structure *structure)
{
    ir_block found = NULL;
    vec_each (edge, &structure->frontier) {
        ir_block target = ir_edge_target(*edge);
        if (ir_edge_is_special(*edge) || !ir_loop_contains(motion->loop, target))
            return NULL;
        int back_edges = ir_block_loop(target) != motion->loop;
        if (!found &&
            edges_to(structure, target) + back_edges == ir_block_predecessor_count(target))
            found = target;
    }
    return found;
}

/* Grows STRUCTURE until its paths meet again. */
static bool complete(const struct motion *motion, struct structure *structure)
{
    long most = pass_param(motion->context, PARAM_MAX_LICM_BLOCKS);
    while (structure->blocks.count + structure->frontier.count <= most) {
        if (structure->frontier.count == 1)
            return !ir_edge_is_special(structure->frontier.items[0]) &&
                   ir_loop_contains(motion->loop, ir_edge_target(structure->frontier.items[0]));
        ir_block next = next_block(motion, structure);
        if (!next)
            return false;
        if (edges_to(structure, next) == structure->frontier.count) {
            structure->join = next;
            return true;
        }
        absorb(motion, structure, next);
    }
    return false;
}

/* The contents */

static ir_stmt_list contents_of(struct arena *arena, const struct structure *structure)
{
    ir_stmt_list stmts = {0};
    if (structure->test)
        vec_push(arena, &stmts, structure->test);
    vec_each (block, &structure->blocks) {
        for (ir_stmt phi = ir_first_phi(*block); phi; phi = ir_next_phi(phi))
            vec_push(arena, &stmts, phi);
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            vec_push(arena, &stmts, stmt);
    }
    if (structure->join)
        for (ir_stmt phi = ir_first_phi(structure->join); phi; phi = ir_next_phi(phi))
            vec_push(arena, &stmts, phi);
    return stmts;
}

/* The names that STMTS read and do not define. */
static ir_value_list inputs_of(struct arena *arena, const struct structure *structure,
                               const ir_stmt_list *stmts)
{
    ir_value_list inputs = {0};
    vec_each (stmt, stmts) {
        ir_value_list operands = ir_stmt_uses(arena, *stmt);
        vec_each (operand, &operands) {
            ir_stmt definition = ir_value_definition(*operand);
            if (!definition || !has_block(structure, ir_stmt_block(definition)))
                vec_push(arena, &inputs, *operand);
        }
    }
    return inputs;
}

static bool only_computes(const struct motion *motion, const struct structure *structure,
                          const ir_stmt_list *stmts)
{
    ir_stmt_list memory_users = {0};
    vec_each (block, &structure->blocks)
        ir_collect_memory_users(motion->arena, *block, &memory_users);
    vec_each (stmt, &memory_users)
        if (ir_stmt_memory_definition(*stmt))
            return false;
    bool has_result = false;
    vec_each (stmt, stmts) {
        if (!is_test(*stmt) && !motion_can_move(motion, *stmt))
            return false;
        has_result |= !is_test(*stmt);
    }
    return has_result;
}

static bool all_read_steady_memory(struct motion *motion, const struct structure *structure,
                                   const ir_stmt_list *stmts)
{
    /* The oracle must not take the inner loop's p, and the p after it, for one value. */
    if (structure->has_loop)
        ir_loops_close();
    vec_each (stmt, stmts)
        if (!motion_reads_steady_memory(motion, *stmt))
            return false;
    return true;
}

static const char *name_of(const struct structure *structure)
{
    if (structure->has_loop)
        return "inner loop";
    return ir_stmt_kind(structure->test) == IR_STMT_SWITCH ? "switch" : "if";
}

static bool may_speculate(struct motion *motion, const struct structure *structure,
                          const ir_stmt_list *stmts)
{
    bool is_safe = !structure->has_loop;
    vec_each (stmt, stmts)
        is_safe = is_safe && motion_is_harmless(*stmt) &&
                  !(is_test(*stmt) && may_read_undefined(motion->arena, *stmt));
    if (is_safe)
        return motion_may_speculate(motion, ir_stmt_block(structure->test));
    motion_refuse(motion, structure->landmark,
                  "left an invariant %s in the loop: it may not be reached, and may %s",
                  name_of(structure), structure->has_loop ? "trap or not end" : "trap");
    return false;
}

/* The move */

static void move(struct motion *motion, struct structure *structure)
{
    ir_edge entry = structure->test
                        ? ir_split_before(structure->test)
                        : ir_block_predecessor(ir_split_edge(ir_loop_entry(structure->inner)), 0);
    ir_block last = structure->join ? structure->join : ir_split_edge(structure->frontier.items[0]);
    ir_edge exit = ir_split_after_phis(last);
    vec_push(motion->arena, &structure->blocks, ir_edge_target(entry));
    vec_push(motion->arena, &structure->blocks, last);
    ir_move_before_loop(motion->loop, &structure->blocks, entry, exit);
}

static void report(const struct motion *motion, const struct structure *structure, bool is_sure)
{
    remark_optimized(location_in_loop(motion->loop, structure->landmark), "licm",
                     arena_format(motion->arena, "moved an invariant %s out of the loop%s",
                                  name_of(structure), is_sure ? "" : ", speculatively"));
    if (pass_dump(motion->context))
        fprintf(pass_dump(motion->context), "  invariant %s of %d blocks: %s\n", name_of(structure),
                structure->blocks.count, ir_stmt_text(motion->arena, structure->landmark));
}

static bool try_to_move(struct motion *motion, struct structure *structure, bool is_sure)
{
    if (!complete(motion, structure))
        return false;
    ir_stmt_list stmts = contents_of(motion->arena, structure);
    if (!only_computes(motion, structure, &stmts) ||
        !motion_are_invariant(motion, inputs_of(motion->arena, structure, &stmts)) ||
        !all_read_steady_memory(motion, structure, &stmts) ||
        !(is_sure || may_speculate(motion, structure, &stmts)) ||
        !pass_claim_rewrite(motion->context))
        return false;
    report(motion, structure, is_sure);
    ir_value_list inputs = inputs_of(motion->arena, structure, &stmts);
    vec_each (input, &inputs)
        motion_hoist(motion, *input);
    move(motion, structure);
    vec_each (stmt, &stmts)
        if (!is_sure && !is_test(*stmt))
            ir_make_speculative(*stmt);
    return true;
}

static bool try_inner_loop(struct motion *motion, ir_block header)
{
    struct structure structure = {.inner = ir_block_loop(header)};
    if (ir_loop_block_count(structure.inner) > pass_param(motion->context, PARAM_MAX_LICM_BLOCKS))
        return false;
    absorb(motion, &structure, header);
    structure.landmark =
        ir_last_stmt(ir_edge_source(ir_loop_exits(motion->arena, structure.inner).items[0]));
    return try_to_move(motion, &structure, is_certain(&motion->certainties, header));
}

static bool try_test(struct motion *motion, ir_stmt test)
{
    struct structure structure = {.test = test, .landmark = test};
    if (ir_block_loop(ir_stmt_block(test)) != motion->loop ||
        ir_block_successor_count(ir_stmt_block(test)) < 2 ||
        !motion_are_invariant(motion, ir_stmt_uses(motion->arena, test)))
        return false;
    extend_frontier(motion->arena, &structure, ir_stmt_block(test));
    return try_to_move(motion, &structure, is_certain(&motion->certainties, test));
}

bool motion_move_structures(struct motion *motion)
{
    bool changed = false;
    vec_each (block, &motion->blocks) {
        ir_loop owner = ir_block_loop(*block);
        ir_stmt last = ir_last_stmt(*block);
        if (ir_loop_parent(owner) == motion->loop && *block == ir_loop_header(owner))
            changed |= try_inner_loop(motion, *block);
        else if (last && is_test(last))
            changed |= try_test(motion, last);
    }
    return changed;
}
