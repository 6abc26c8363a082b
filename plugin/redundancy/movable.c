/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which statements may move, and what they are called. */
#include "movable.h"

static bool is_free_to_move(ir_stmt stmt, struct ir_expression *key, ir_value value)
{
    key->memory = NULL;
    ir_expression_normalize(key);
    for (int i = 0; i < key->count; i++)
        if (ir_value_is_pinned(key->operands[i]))
            return false;
    return !ir_value_is_pinned(value) && !ir_stmt_is_barrier(stmt);
}

bool movable_expression(ir_stmt stmt, struct ir_expression *key)
{
    return ir_stmt_expression(stmt, key) && is_free_to_move(stmt, key, ir_stmt_result(stmt));
}

bool movable_store(ir_stmt stmt, struct ir_expression *key, ir_value *stored)
{
    struct ir_write write;
    if (!ir_stmt_write(stmt, &write) || write.kind != IR_WRITES_VALUE)
        return false;
    *key = write.place;
    *stored = write.value;
    return is_free_to_move(stmt, key, *stored);
}

const char *movable_noun(struct arena *arena, ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) == IR_STMT_CALL)
        return ir_call_name(stmt) ? arena_format(arena, "call of %s", ir_call_name(stmt)) : "call";
    if (ir_stmt_memory_definition(stmt))
        return "store";
    return ir_stmt_memory_use(stmt) ? "load" : "computation";
}

bool has_special_entry(ir_block block)
{
    for (int i = 0; i < ir_block_predecessor_count(block); i++)
        if (ir_edge_is_special(ir_block_predecessor(block, i)))
            return true;
    return false;
}
