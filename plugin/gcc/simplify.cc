/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/simplify.h. */
#include "list.h"

extern "C" {
#include "weft/loops.h"
#include "weft/simplify.h"
}

namespace
{

/* The folder's callbacks take no argument of ours, so one of these lives while it runs. */
class folding
{
  public:
    explicit folding(const ir_valuation *valuation)
    {
        current = valuation;
        fold_defer_overflow_warnings();
    }

    ~folding()
    {
        fold_undefer_and_ignore_overflow_warnings();
        current = NULL;
    }

    static tree value_of(tree value)
    {
        return TREE_CODE(value) == SSA_NAME ? current->value_of(value, current->data) : value;
    }

    /* Null keeps the folder from the definition of VALUE. */
    static tree inner_value_of(tree value)
    {
        return current->follows_definitions ? value_of(value) : NULL_TREE;
    }

  private:
    static inline const ir_valuation *current;
};

} // namespace

ir_value ir_simplify(ir_stmt stmt, const ir_valuation *valuation)
{
    tree result = ir_stmt_result(stmt);
    if (!result || gimple_has_volatile_ops(stmt))
        return NULL_TREE;
    folding scope(valuation);
    tree value = gimple_fold_stmt_to_constant_1(stmt, folding::value_of, folding::inner_value_of);
    if (!value || (TREE_CODE(value) != SSA_NAME && !is_gimple_min_invariant(value)) ||
        !useless_type_conversion_p(TREE_TYPE(result), TREE_TYPE(value)))
        return NULL_TREE;
    if (!TREE_OVERFLOW_P(value))
        return value;
    return ir_type_overflow_traps(TREE_TYPE(value)) ? NULL_TREE : drop_tree_overflow(value);
}

ir_edge ir_taken_edge(ir_stmt stmt, const ir_valuation *valuation)
{
    folding scope(valuation);
    tree outcome = NULL_TREE;
    if (gswitch *choice = dyn_cast<gswitch *>(stmt))
        outcome = folding::value_of(gimple_switch_index(choice));
    else if (is_a<gcond *>(stmt))
        outcome = gimple_simplify(
            gimple_cond_code(stmt), boolean_type_node, folding::value_of(gimple_cond_lhs(stmt)),
            folding::value_of(gimple_cond_rhs(stmt)), NULL, folding::inner_value_of);
    if (!outcome || TREE_CODE(outcome) != INTEGER_CST)
        return NULL;
    return find_taken_edge(gimple_bb(stmt), outcome);
}

ir_block_list ir_blocks_by_cycles(struct arena *arena)
{
    int *order = arena_array(arena, int, n_basic_blocks_for_fn(cfun));
    auto_bitmap exits;
    bitmap_set_bit(exits, EXIT_BLOCK);
    int count = rev_post_order_and_mark_dfs_back_seme(cfun, single_succ_edge(ir_entry_block()),
                                                      exits, true, order, NULL);
    ir_block_list blocks = {};
    for (int i = 0; i < count; i++)
        push(arena, blocks, BASIC_BLOCK_FOR_FN(cfun, order[i]));
    return blocks;
}

bool ir_name_closes_loop(ir_value name)
{
    gimple *phi = SSA_NAME_DEF_STMT(name);
    if (!is_a<gphi *>(phi) || !loops_state_satisfies_p(LOOP_CLOSED_SSA))
        return false;
    for (edge in : gimple_bb(phi)->preds)
        if (loop_exit_edge_p(in->src->loop_father, in))
            return true;
    return false;
}

void ir_promote_variables(void)
{
    execute_update_addresses_taken();
}

/* An address may come from another function, and must not bring a scope of that one along. */
static void replace_everywhere(tree name, tree value, vec<gimple *> *users = NULL)
{
    imm_use_iterator uses;
    gimple *user;
    FOR_EACH_IMM_USE_STMT(user, uses, name)
    {
        use_operand_p use;
        FOR_EACH_IMM_USE_ON_STMT(use, uses)
        {
            SET_USE(use, unshare_expr_without_location(value));
        }
        gimple_set_modified(user, true);
        if (users)
            users->safe_push(user);
    }
}

/* A call that has become noreturn ends its block, so those wait in STOPPED. */
static void fold_in_place(gimple_stmt_iterator *at, vec<gimple *> &stopped)
{
    gimple *stmt = gsi_stmt(*at);
    bool was_noreturn = is_gimple_call(stmt) && gimple_call_noreturn_p(stmt);
    fold_stmt(at, follow_single_use_edges);
    gimple *folded = gsi_stmt(*at);
    if (gimple_assign_single_p(folded) && TREE_CODE(gimple_assign_rhs1(folded)) == ADDR_EXPR)
        recompute_tree_invariant_for_addr_expr(gimple_assign_rhs1(folded));
    maybe_clean_or_replace_eh_stmt(stmt, folded);
    update_stmt(folded);
    if (is_gimple_call(folded) && gimple_call_noreturn_p(folded) &&
        (!was_noreturn || !gimple_call_ctrl_altering_p(folded)))
        stopped.safe_push(folded);
}

void ir_replace_uses(ir_value name, ir_value value)
{
    auto_vec<gimple *> users, stopped;
    replace_everywhere(name, value, &users);
    for (gimple *user : users) {
        if (is_a<gphi *>(user))
            continue;
        gimple_stmt_iterator at = gsi_for_stmt(user);
        if (TREE_CODE(value) == SSA_NAME)
            update_stmt(user);
        else
            fold_in_place(&at, stopped);
    }
    while (!stopped.is_empty())
        fixup_noreturn_call(stopped.pop());
}

static void fold_modified_statements(struct arena *arena)
{
    ir_block_list blocks = ir_function_blocks(arena);
    auto_vec<gimple *> stopped;
    for (int i = 0; i < blocks.count; i++)
        for (gimple_stmt_iterator at = gsi_start_bb(blocks.items[i]); !gsi_end_p(at); gsi_next(&at))
            if (gimple_modified_p(gsi_stmt(at)))
                fold_in_place(&at, stopped);
    while (!stopped.is_empty())
        fixup_noreturn_call(stopped.pop());
}

/* A const call need not be known to return: if its result is known, an equal call already has. */
static bool only_defines_result(gimple *stmt)
{
    return !gimple_vdef(stmt) &&
           (!is_gimple_call(stmt) || (gimple_call_flags(stmt) & (ECF_CONST | ECF_PURE)) != 0);
}

void ir_substitute(struct arena *arena, const ir_substitution_list *substitutions)
{
    for (int i = 0; i < substitutions->count; i++)
        replace_everywhere(substitutions->items[i].name, substitutions->items[i].value);
    for (int i = 0; i < substitutions->count; i++) {
        gimple *definition = SSA_NAME_DEF_STMT(substitutions->items[i].name);
        if (only_defines_result(definition))
            ir_remove_stmt(definition);
    }
    fold_modified_statements(arena);
}

void ir_finish_simplifying(void)
{
    free_numbers_of_iterations_estimates(cfun);
    if (ir_loop_optimizer_runs())
        scev_reset();
    ir_finish_edits();
    if (loops_state_satisfies_p(LOOP_CLOSED_SSA))
        rewrite_into_loop_closed_ssa(NULL, TODO_update_ssa);
}
