/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/useless.h. */
#include "list.h"

extern "C" {
#include "weft/useless.h"
}

void ir_set_stmt_number(ir_stmt stmt, int number)
{
    gimple_set_uid(stmt, number);
}

int ir_stmt_number(ir_stmt stmt)
{
    return gimple_uid(stmt);
}

bool ir_stmt_is_critical(ir_stmt stmt)
{
    if (is_a<gphi *>(stmt) || is_a<gswitch *>(stmt))
        return false;
    if (is_a<gcond *>(stmt))
        return ir_stmt_may_throw(stmt);
    if (!is_gimple_assign(stmt) && !is_gimple_call(stmt))
        return true;
    if ((gimple_vdef(stmt) && !gimple_store_p(stmt)) ||
        gimple_call_internal_p(stmt, IFN_GOACC_LOOP))
        return true;
    return gimple_has_side_effects(stmt) || stmt_ends_bb_p(stmt) ||
           (!cfun->can_delete_dead_exceptions && ir_stmt_may_throw(stmt));
}

static bool is_heap_allocation(gimple *stmt)
{
    switch (gimple_call_combined_fn(stmt)) {
    case CFN_BUILT_IN_MALLOC:
    case CFN_BUILT_IN_CALLOC:
    case CFN_BUILT_IN_ALIGNED_ALLOC:
    case CFN_BUILT_IN_STRDUP:
    case CFN_BUILT_IN_STRNDUP:
        return true;
    default:
        return false;
    }
}

/* The callee, if CALL comes from a new- or delete-expression, which C++ lets us leave out. */
static tree expression_operator(gimple *call)
{
    bool may_go = flag_allocation_dce && gimple_call_from_new_or_delete(as_a<gcall *>(call));
    return may_go ? gimple_call_fndecl(call) : NULL_TREE;
}

static bool is_new_expression(gimple *call)
{
    tree callee = expression_operator(call);
    return callee && DECL_IS_REPLACEABLE_OPERATOR_NEW_P(callee);
}

bool ir_stmt_allocates(ir_stmt stmt)
{
    if (!is_gimple_call(stmt) || stmt_ends_bb_p(stmt) ||
        (gimple_call_lhs(stmt) && !ir_stmt_result(stmt)))
        return false;
    return is_heap_allocation(stmt) || gimple_alloca_call_p(stmt) || is_new_expression(stmt);
}

ir_stmt ir_freed_allocation(ir_stmt stmt)
{
    if (!is_gimple_call(stmt) || gimple_call_num_args(stmt) == 0 || stmt_ends_bb_p(stmt))
        return NULL;
    gimple *source = ir_value_definition(gimple_call_arg(stmt, 0));
    if (!source || !ir_stmt_allocates(source))
        return NULL;
    if (gimple_call_builtin_p(stmt, BUILT_IN_FREE))
        return is_heap_allocation(source) ? source : NULL;
    tree callee = expression_operator(stmt);
    bool deletes = callee && DECL_IS_OPERATOR_DELETE_P(callee) && is_new_expression(source) &&
                   valid_new_delete_pair_p(DECL_ASSEMBLER_NAME(gimple_call_fndecl(source)),
                                           DECL_ASSEMBLER_NAME(callee));
    return deletes ? source : NULL;
}

static void remove_clobbers_through(tree pointer)
{
    imm_use_iterator uses;
    gimple *user;
    FOR_EACH_IMM_USE_STMT(user, uses, pointer)
    {
        if (gimple_clobber_p(user))
            ir_remove_stmt(user);
    }
}

void ir_remove_useless(ir_stmt stmt)
{
    if (tree result = ir_stmt_result(stmt))
        remove_clobbers_through(result);
    ir_remove_stmt(stmt);
}

bool ir_can_drop_result(ir_stmt call)
{
    return is_gimple_call(call) && !gimple_call_internal_p(call) && !gimple_alloca_call_p(call) &&
           ir_stmt_result(call) && !ir_value_is_pinned(ir_stmt_result(call));
}

void ir_drop_result(ir_stmt call)
{
    tree result = gimple_call_lhs(call);
    remove_clobbers_through(result);
    gimple_call_set_lhs(call, NULL_TREE);
    update_stmt(call);
    release_ssa_name(result);
}

void ir_drop_markers(ir_block block)
{
    for (gimple *stmt = gsi_stmt(gsi_start_bb(block)), *next; stmt; stmt = next) {
        next = stmt->next;
        if (gimple_clobber_p(stmt)) {
            ir_remove_stmt(stmt);
        } else if (gimple_debug_bind_p(stmt)) {
            gimple_debug_bind_reset_value(stmt);
            update_stmt(stmt);
        }
    }
}

void ir_remove_idle_memory_phis(void)
{
    if (loops_state_satisfies_p(LOOP_CLOSED_SSA))
        return;
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        gphi *phi = get_virtual_phi(block);
        tree state = phi ? degenerate_phi_result(phi) : NULL_TREE;
        if (!state || TREE_CODE(state) != SSA_NAME || ir_value_is_pinned(gimple_phi_result(phi)))
            continue;
        ir_replace_uses(gimple_phi_result(phi), state);
        ir_remove_stmt(phi);
    }
}
