/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "weft/bounds.h"

#include "weft/comparisons.h"
#include "weft/loops.h"

static bool only_counts(ir_block block)
{
    for (ir_stmt stmt = ir_first_stmt(block); stmt != ir_last_stmt(block);
         stmt = ir_next_stmt(stmt)) {
        if (ir_stmt_kind(stmt) != IR_STMT_OPERATION ||
            ir_type_kind(ir_value_type(ir_stmt_result(stmt))) != IR_INTEGER ||
            ir_stmt_may_trap(stmt))
            return false;
    }
    return ir_first_phi(block) == NULL;
}

static bool lead_alike(ir_edge a, ir_edge b)
{
    if (ir_edge_target(a) != ir_edge_target(b))
        return false;
    for (ir_stmt phi = ir_first_phi(ir_edge_target(a)); phi; phi = ir_next_phi(phi))
        if (ir_phi_argument(phi, a) != ir_phi_argument(phi, b))
            return false;
    return true;
}

ir_edge loop_first_bound(ir_loop loop)
{
    ir_edge way = ir_block_successor(ir_loop_header(loop), 0);
    return ir_loop_contains(loop, ir_edge_target(way)) ? other_edge(way) : way;
}

ir_edge loop_second_bound(struct arena *arena, ir_loop loop)
{
    ir_block header = ir_loop_header(loop);
    ir_stmt test = ir_last_stmt(header);
    if (!ir_loop_parent(ir_loop_parent(loop)) || !test || ir_stmt_kind(test) != IR_STMT_BRANCH)
        return NULL;
    ir_edge first = loop_first_bound(loop), second = NULL;
    ir_block next = ir_edge_target(other_edge(first));
    ir_edge_list exits = ir_loop_exits(arena, loop);
    vec_each (exit, &exits) {
        if (ir_edge_source(*exit) == next && !ir_edge_fails(*exit))
            second = *exit;
        else if (*exit != first && !ir_edge_fails(*exit))
            return NULL;
    }
    if (!second || second == first || ir_block_predecessor_count(next) != 1)
        return NULL;
    struct comparisons staying = comparisons_on_edge(other_edge(second));
    return staying.count > 0 && comparisons_order_integers(&staying) && only_counts(next) &&
                   lead_alike(first, second)
               ? second
               : NULL;
}
