/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/moves.h. */
#include "compat.h"

extern "C" {
#include "weft/moves.h"
}

namespace
{

struct substitution_list {
    const ir_substitution *items;
    int count;
    bool takes_addresses; /* whether a constant may replace a pointer */
};

/* Stops the walk at a name that cannot be replaced. */
tree substitute(tree *place, int *walk_subtrees, void *data)
{
    const substitution_list *list = static_cast<substitution_list *>(data);
    if (TREE_CODE(*place) != SSA_NAME)
        return NULL_TREE;
    *walk_subtrees = 0;
    for (int i = 0; i < list->count; i++) {
        tree value = list->items[i].value;
        if (list->items[i].name != *place)
            continue;
        if (TREE_CODE(value) != SSA_NAME && POINTER_TYPE_P(TREE_TYPE(value)) &&
            !list->takes_addresses)
            return *place;
        *place = unshare_expr(value);
        break;
    }
    return NULL_TREE;
}

/* The original has had its warnings, and its draft may have operands that it never sees. */
gimple *quiet_copy(gimple *stmt)
{
    gimple *draft = gimple_copy(stmt);
    gimple_set_bb(draft, NULL);
    gimple_set_no_warning(draft, true);
    return draft;
}

/* Some of GCC's own functions want a constant, and __builtin_constant_p answers for one name. */
bool minds_its_arguments(gimple *stmt)
{
    return is_gimple_call(stmt) &&
           (gimple_call_internal_p(stmt) || is_inexpensive_builtin(gimple_call_fndecl(stmt)));
}

bool operands_match(tree a, tree b)
{
    if (!a || !b)
        return a == b;
    return types_compatible_p(TREE_TYPE(a), TREE_TYPE(b)) && operand_equal_p(a, b, 0) &&
           (is_gimple_val(a) || get_alias_set(a) == get_alias_set(b));
}

bool callees_match(gcall *a, gcall *b)
{
    if (gimple_call_internal_p(a))
        return !gimple_call_internal_unique_p(a) && gimple_call_same_target_p(a, b);
    return gimple_call_fntype(a) == gimple_call_fntype(b) &&
           !(gimple_call_flags(a) & ECF_RETURNS_TWICE);
}

bool results_match(gimple *a, gimple *b)
{
    tree first = ir_stmt_result(a), second = ir_stmt_result(b);
    if (first && second)
        return types_compatible_p(TREE_TYPE(first), TREE_TYPE(second));
    return operands_match(gimple_get_lhs(a), gimple_get_lhs(b));
}

void redirect_with_arguments(edge moved, basic_block join)
{
    auto_vec<tree> arguments;
    for (gphi_iterator at = gsi_start_phis(moved->dest); !gsi_end_p(at); gsi_next(&at))
        arguments.safe_push(PHI_ARG_DEF_FROM_EDGE(at.phi(), moved));
    redirect_edge_succ(moved, join);
    unsigned index = 0;
    for (gphi_iterator at = gsi_start_phis(join); !gsi_end_p(at); gsi_next(&at))
        add_phi_arg(at.phi(), arguments[index++], moved, UNKNOWN_LOCATION);
    join->count += moved->count();
}

} // namespace

ir_stmt ir_draft(ir_stmt stmt, const ir_substitution *substitutions, int count)
{
    if (minds_its_arguments(stmt))
        return NULL;
    gimple *draft = quiet_copy(stmt);
    substitution_list list = {substitutions, count,
                              is_gimple_assign(stmt) && !gimple_assign_single_p(stmt)};
    for (unsigned i = ir_stmt_result(stmt) ? 1 : 0; i < gimple_num_ops(draft); i++)
        if (walk_tree(gimple_op_ptr(draft, i), substitute, &list, NULL))
            return NULL;
    if (gimple_assign_single_p(draft) && TREE_CODE(gimple_assign_rhs1(draft)) == ADDR_EXPR)
        recompute_tree_invariant_for_addr_expr(gimple_assign_rhs1(draft));
    if (gimple_assign_single_p(draft) && !gimple_vuse(draft))
        gimple_assign_set_rhs_code(draft, TREE_CODE(gimple_assign_rhs1(draft)));
    return draft;
}

ir_stmt ir_draft_store(ir_stmt store, ir_value stored)
{
    gimple *draft = quiet_copy(store);
    gimple_assign_set_rhs1(draft, unshare_expr(stored));
    gimple_assign_set_rhs_code(draft, TREE_CODE(stored));
    return draft;
}

bool ir_stmts_match(ir_stmt a, ir_stmt b)
{
    if (gimple_code(a) != gimple_code(b) || a->subcode != b->subcode ||
        gimple_num_ops(a) != gimple_num_ops(b))
        return false;
    if (is_gimple_call(a) ? !callees_match(as_a<gcall *>(a), as_a<gcall *>(b))
                          : !is_gimple_assign(a) || a->nontemporal_move != b->nontemporal_move)
        return false;
    for (unsigned i = 1; i < gimple_num_ops(a); i++)
        if (!operands_match(gimple_op(a, i), gimple_op(b, i)))
            return false;
    return results_match(a, b);
}

void ir_generalize_stmt(ir_stmt stmt)
{
    if (gcall *call = dyn_cast<gcall *>(stmt)) {
        pt_solution_reset(gimple_call_use_set(call));
        pt_solution_reset(gimple_call_clobber_set(call));
    }
}

void ir_inherit_targets(ir_value name, ir_value model)
{
    if (!POINTER_TYPE_P(TREE_TYPE(name)) || !SSA_NAME_PTR_INFO(model) || SSA_NAME_PTR_INFO(name))
        return;
    duplicate_ssa_name_ptr_info(name, SSA_NAME_PTR_INFO(model));
    reset_flow_sensitive_info(name);
}

ir_block ir_join_edges(const ir_edge_list *edges)
{
    ir_forget_dominators();
    basic_block target = edges->items[0]->dest, join = create_empty_bb(edges->items[0]->src);
    add_bb_to_loop(join, target->loop_father);
    join->count = profile_count::zero();
    edge onward = make_single_succ_edge(join, target, EDGE_FALLTHRU);
    for (gphi_iterator at = gsi_start_phis(target); !gsi_end_p(at); gsi_next(&at)) {
        tree name = copy_ssa_name(gimple_phi_result(at.phi()));
        create_phi_node(name, join);
        add_phi_arg(at.phi(), name, onward, UNKNOWN_LOCATION);
    }
    for (int i = 0; i < edges->count; i++)
        redirect_with_arguments(edges->items[i], join);
    return join;
}
