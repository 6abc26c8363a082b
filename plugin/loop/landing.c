/* SPDX-License-Identifier: GPL-3.0-or-later */
/* landing.h. */
#include "landing.h"

enum { MAX_NAMES_TRACED = 256 };

ir_edge bottom_test(ir_loop loop)
{
    ir_block latch = ir_loop_latch(loop);
    if (!ir_block_is_empty(latch) || ir_block_predecessor_count(latch) != 1)
        return NULL;
    ir_block last = ir_edge_source(ir_block_predecessor(latch, 0));
    for (int i = 0; i < ir_block_successor_count(last); i++)
        if (!ir_loop_contains(loop, ir_edge_target(ir_block_successor(last, i))))
            return ir_block_successor(last, i);
    return NULL;
}

bool block_has_real_call(ir_block block)
{
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_kind(stmt) == IR_STMT_CALL && !ir_call_is_inexpensive(stmt))
            return true;
    return false;
}

/* Whether control may leave LOOP at BLOCK, or stay around BLOCK for ever. */
static bool is_hazard(ir_loop loop, ir_block block)
{
    ir_loop owner = ir_block_loop(block);
    if (ir_block_is_irreducible(block) ||
        (owner != loop && block == ir_loop_header(owner) && !ir_loop_is_finite(owner)))
        return true;
    for (int i = 0; i < ir_block_successor_count(block); i++)
        if (!ir_loop_contains(loop, ir_edge_target(ir_block_successor(block, i))))
            return true;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_is_barrier(stmt))
            return true;
    return false;
}

/* The blocks that dominate the latch form a chain.  Returns the last of them that is reached before
   any hazard: the earliest that is the nearest dominator of one. */
static ir_block last_certain_block(ir_loop loop, const ir_block_list *blocks)
{
    ir_block last = ir_loop_latch(loop);
    vec_each (block, blocks) {
        if (ir_block_dominates(last, *block) || !is_hazard(loop, *block))
            continue;
        while (!ir_block_dominates(last, *block))
            last = ir_block_dominator(last);
    }
    return last;
}

struct certainties certainties_find(struct arena *arena, ir_loop loop, const ir_block_list *blocks)
{
    struct certainties found = {0};
    for (ir_block block = last_certain_block(loop, blocks); ir_loop_contains(loop, block);
         block = ir_block_dominator(block)) {
        pointer_map_put(arena, &found.members, block, block);
        for (ir_stmt stmt = ir_first_stmt(block); stmt && !ir_stmt_is_barrier(stmt);
             stmt = ir_next_stmt(stmt))
            pointer_map_put(arena, &found.members, stmt, stmt);
    }
    return found;
}

bool may_read_undefined(struct arena *arena, ir_stmt stmt)
{
    struct pointer_map seen = {0};
    ir_value_list pending = ir_stmt_uses(arena, stmt);
    while (pending.count > 0) {
        ir_value name = pending.items[--pending.count];
        ir_stmt definition = ir_value_definition(name);
        if (ir_value_is_undefined(name) || seen.count > MAX_NAMES_TRACED)
            return true;
        if (!definition || ir_stmt_memory_use(definition) || pointer_map_get(&seen, name))
            continue;
        pointer_map_put(arena, &seen, name, name);
        ir_value_list operands = ir_stmt_uses(arena, definition);
        vec_each (operand, &operands)
            vec_push(arena, &pending, *operand);
    }
    return false;
}

ir_location location_in_loop(ir_loop loop, ir_stmt stmt)
{
    ir_location location = ir_stmt_location(stmt);
    return ir_location_line(location) > 0 ? location : ir_loop_location(loop);
}
