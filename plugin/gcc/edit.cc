/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/edit.h. */
#include "builder.h"
#include "list.h"

ir_block ir_entry_block(void)
{
    return ENTRY_BLOCK_PTR_FOR_FN(cfun);
}

ir_block ir_exit_block(void)
{
    return EXIT_BLOCK_PTR_FOR_FN(cfun);
}

int ir_block_limit(void)
{
    return last_basic_block_for_fn(cfun);
}

ir_block_list ir_function_blocks(struct arena *arena)
{
    int *order = arena_array(arena, int, n_basic_blocks_for_fn(cfun));
    int count = post_order_compute(order, false, false);
    ir_block_list blocks = {arena_array(arena, ir_block, count), count, count};
    for (int i = 0; i < count; i++)
        blocks.items[i] = BASIC_BLOCK_FOR_FN(cfun, order[count - 1 - i]);
    return blocks;
}

ir_location ir_function_location(void)
{
    return DECL_SOURCE_LOCATION(current_function_decl);
}

void ir_compute_dominators(void)
{
    calculate_dominance_info(CDI_DOMINATORS);
}

void ir_forget_dominators(void)
{
    free_dominance_info(CDI_DOMINATORS);
    free_dominance_info(CDI_POST_DOMINATORS);
}

double ir_block_frequency(ir_block block)
{
    return block->count.to_sreal_scale(ir_entry_block()->count).to_double();
}

double ir_edge_probability(ir_edge edge)
{
    if (!edge->probability.initialized_p())
        return 1.0 / EDGE_COUNT(edge->src->succs);
    return double(edge->probability.to_reg_br_prob_base()) / REG_BR_PROB_BASE;
}

int ir_name_number(ir_value value)
{
    return TREE_CODE(value) == SSA_NAME ? int(SSA_NAME_VERSION(value)) : -1;
}

int ir_name_limit(void)
{
    return num_ssa_names;
}

ir_stmt_list ir_name_users(struct arena *arena, ir_value name)
{
    ir_stmt_list users = {};
    imm_use_iterator uses;
    use_operand_p use;
    FOR_EACH_IMM_USE_FAST(use, uses, name)
    {
        if (!is_gimple_debug(USE_STMT(use)))
            push(arena, users, USE_STMT(use));
    }
    return users;
}

ir_stmt ir_name_only_user(ir_value name)
{
    use_operand_p use;
    gimple *user;
    return single_imm_use(name, &use, &user) ? user : NULL;
}

bool ir_name_is_unused(ir_value name)
{
    return has_zero_uses(name);
}

ir_value_list ir_stmt_uses(struct arena *arena, ir_stmt stmt)
{
    ir_value_list names = {};
    ssa_op_iter operands;
    use_operand_p use;
    FOR_EACH_PHI_OR_STMT_USE(use, stmt, operands, SSA_OP_USE)
    {
        if (TREE_CODE(USE_FROM_PTR(use)) == SSA_NAME)
            push(arena, names, USE_FROM_PTR(use));
    }
    return names;
}

ir_value_list ir_stmt_definitions(struct arena *arena, ir_stmt stmt)
{
    ir_value_list names = {};
    ssa_op_iter operands;
    def_operand_p definition;
    FOR_EACH_PHI_OR_STMT_DEF(definition, stmt, operands, SSA_OP_DEF)
    {
        push(arena, names, DEF_FROM_PTR(definition));
    }
    return names;
}

ir_value ir_stmt_memory_use(ir_stmt stmt)
{
    return gimple_vuse(stmt);
}

ir_value ir_stmt_memory_definition(ir_stmt stmt)
{
    return gimple_vdef(stmt);
}

ir_stmt ir_memory_phi(ir_block block)
{
    return get_virtual_phi(block);
}

bool ir_stmt_has_side_effects(ir_stmt stmt)
{
    return gimple_has_side_effects(stmt);
}

bool ir_stmt_is_barrier(ir_stmt stmt)
{
    return (gimple_has_side_effects(stmt) && !gimple_clobber_p(stmt)) ||
           stmt_could_throw_p(cfun, stmt);
}

/* GCC does not count the division of the least integer by -1, which is undefined. */
static bool divides_by_minus_one(gimple *stmt)
{
    if (!is_gimple_assign(stmt) || gimple_num_ops(stmt) != 3)
        return false;
    ir_operation operation = operation_of(gimple_assign_rhs_code(stmt));
    return ir_is_division(operation) && integer_minus_onep(gimple_assign_rhs2(stmt));
}

bool ir_stmt_may_trap(ir_stmt stmt)
{
    if (is_gimple_call(stmt))
        return !ir_call_is_speculable(stmt);
    if (gimple_could_trap_p(stmt) || divides_by_minus_one(stmt))
        return true;
    /* GCC may have marked a reference as safe only because of where it stands. */
    tree base = gimple_assign_load_p(stmt) ? get_base_address(gimple_assign_rhs1(stmt)) : NULL_TREE;
    return base && (TREE_CODE(base) == MEM_REF || TREE_CODE(base) == TARGET_MEM_REF) &&
           TREE_CODE(TREE_OPERAND(base, 0)) != ADDR_EXPR;
}

bool ir_stmt_depends_on_rounding(ir_stmt stmt)
{
    tree result = ir_stmt_result(stmt);
    if (!flag_rounding_math || !result || is_a<gphi *>(stmt) || gimple_assign_single_p(stmt))
        return false;
    return is_gimple_call(stmt) || FLOAT_TYPE_P(TREE_TYPE(result));
}

bool ir_stmt_ends_block(ir_stmt stmt)
{
    return stmt_ends_bb_p(stmt);
}

int ir_stmt_size(ir_stmt stmt)
{
    return estimate_num_insns(stmt, &eni_size_weights);
}

int ir_block_size(ir_block block)
{
    int size = 0;
    for (gimple *stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        size += ir_stmt_size(stmt);
    return size;
}

bool ir_block_can_be_copied(ir_block block)
{
    for (edge out : block->succs)
        if (out->flags & EDGE_ABNORMAL)
            return false;
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at)) {
        gimple *stmt = gsi_stmt(at);
        if (is_gimple_call(stmt) && (gimple_call_flags(stmt) & ECF_RETURNS_TWICE))
            return false;
        /* The copy would lack the label, and its statements would not match the original's. */
        if (is_a<glabel *>(stmt) && FORCED_LABEL(gimple_label_label(as_a<glabel *>(stmt))))
            return false;
        if (is_a<gasm *>(stmt) && gimple_asm_nlabels(as_a<gasm *>(stmt)) > 0)
            return false;
    }
    return !bb_has_abnormal_pred(block) && can_duplicate_block_p(block);
}

const char *ir_stmt_text(struct arena *arena, ir_stmt stmt)
{
    pretty_printer printer;
    pp_gimple_stmt_1(&printer, stmt, 0, TDF_NOUID | TDF_SLIM);
    return arena_format(arena, "%s", pp_formatted_text(&printer));
}

void ir_finish_edits(void)
{
    basic_block block;
    if (cfun->eh->region_tree || cfun->has_nonlocal_label || cfun->calls_setjmp) {
        ir_forget_dominators();
        FOR_EACH_BB_FN(block, cfun)
        {
            gimple_purge_dead_eh_edges(block);
            gimple_purge_dead_abnormal_call_edges(block);
        }
    }
    if (!dom_info_available_p(CDI_DOMINATORS))
        loops_state_set(LOOPS_NEED_FIXUP);
    cleanup_tree_cfg(need_ssa_update_p(cfun) ? TODO_update_ssa : 0);
}

ir_builder ir_builder_before(ir_stmt stmt)
{
    ir_builder builder = {};
    builder.block = gimple_bb(stmt);
    builder.before = stmt;
    builder.location = gimple_location(stmt);
    return builder;
}

ir_builder ir_builder_at_start(ir_block block)
{
    ir_builder builder = {};
    builder.block = block;
    builder.before = gsi_stmt(gsi_after_labels(block));
    return builder;
}

ir_builder ir_builder_at_end(ir_block block)
{
    gimple *last = last_stmt(block);
    if (last && stmt_ends_bb_p(last))
        return ir_builder_before(last);
    ir_builder builder = {};
    builder.block = block;
    return builder;
}

bool ir_can_replace(ir_value name, ir_value value)
{
    return !ir_value_is_pinned(name) && !ir_value_is_pinned(value) &&
           may_propagate_copy(name, value);
}

void ir_replace_operand(ir_stmt stmt, ir_value name, ir_value value)
{
    ssa_op_iter operands;
    use_operand_p use;
    FOR_EACH_PHI_OR_STMT_USE(use, stmt, operands, SSA_OP_ALL_USES)
    {
        if (USE_FROM_PTR(use) == name)
            SET_USE(use, value);
    }
    update_stmt(stmt);
}

void ir_set_to_copy(ir_stmt stmt, ir_value value)
{
    gimple *copy = gimple_build_assign(gimple_get_lhs(stmt), unshare_expr(value));
    gimple_stmt_iterator at = gsi_for_stmt(stmt);
    gsi_replace(&at, copy, true);
}

void ir_remove_stmt(ir_stmt stmt)
{
    gimple_stmt_iterator at = gsi_for_stmt(stmt);
    if (is_a<gphi *>(stmt)) {
        remove_phi_node(&at, true);
        return;
    }
    unlink_stmt_vdef(stmt);
    gsi_remove(&at, true);
    release_defs(stmt);
}

/* A statement in a new place reads whatever state of memory reaches that place. */
static void insert_elsewhere(ir_builder *builder, gimple *stmt)
{
    if (gimple_vuse(stmt)) {
        gimple_set_vuse(stmt, gimple_vop(cfun));
        mark_virtual_operands_for_renaming(cfun);
    }
    gimple_set_modified(stmt, true);
    insert(builder, stmt);
}

void ir_move_stmt(ir_builder *builder, ir_stmt stmt)
{
    gimple_stmt_iterator at = gsi_for_stmt(stmt);
    gsi_remove(&at, false);
    insert_elsewhere(builder, stmt);
}

ir_stmt ir_copy_stmt(ir_builder *builder, ir_stmt stmt)
{
    gimple *copy = gimple_copy(stmt);
    if (tree result = ir_stmt_result(stmt))
        gimple_set_lhs(copy, copy_ssa_name(result, copy));
    if (gimple_vdef(stmt))
        gimple_set_vdef(copy, gimple_vop(cfun));
    insert_elsewhere(builder, copy);
    return copy;
}

void ir_make_speculative(ir_stmt stmt)
{
    tree result = ir_stmt_result(stmt);
    if (!result)
        return;
    tree type = TREE_TYPE(result);
    ir_forget_flow_facts(result);
    gimple_set_no_warning(stmt, true);
    bool may_overflow =
        POINTER_TYPE_P(type) || (ANY_INTEGRAL_TYPE_P(type) && TYPE_OVERFLOW_UNDEFINED(type));
    if (!may_overflow || !is_gimple_assign(stmt) ||
        !arith_code_with_undefined_signed_overflow(gimple_assign_rhs_code(stmt)))
        return;
    gimple_stmt_iterator at = gsi_for_stmt(stmt);
    gimple *mark = gimple_build_nop();
    gsi_insert_before(&at, mark, GSI_SAME_STMT);
    gsi_remove(&at, false);
    at = gsi_for_stmt(mark);
    gsi_insert_seq_before(&at, rewrite_to_defined_overflow(stmt), GSI_SAME_STMT);
    gsi_remove(&at, true);
}

void ir_forget_flow_facts(ir_value name)
{
    reset_flow_sensitive_info(name);
}

ir_stmt ir_new_phi(ir_block block, ir_type type)
{
    return create_phi_node(make_ssa_name(TYPE_MAIN_VARIANT(type)), block);
}

/* GCC does not look for scopes in the arguments of a PHI when it removes unused ones. */
void ir_set_phi_argument(ir_stmt phi, ir_edge edge, ir_value value)
{
    add_phi_arg(as_a<gphi *>(phi), unshare_expr_without_location(value), edge, UNKNOWN_LOCATION);
}

ir_block ir_split_edge(ir_edge edge)
{
    return split_edge(edge);
}

static void decide_switch(gswitch *choice, edge taken)
{
    for (unsigned i = 0; i < gimple_switch_num_labels(choice); i++)
        if (gimple_switch_edge(cfun, choice, i) == taken)
            CASE_LABEL(gimple_switch_default_label(choice)) =
                CASE_LABEL(gimple_switch_label(choice, i));
    gimple_switch_set_num_labels(choice, 1);
    gimple_switch_set_index(choice, build_zero_cst(TREE_TYPE(gimple_switch_index(choice))));
}

void ir_decide_branch(ir_edge taken)
{
    gimple *last = last_stmt(taken->src);
    if (is_a<gswitch *>(last))
        decide_switch(as_a<gswitch *>(last), taken);
    else if (ir_edge_is_true(taken))
        gimple_cond_make_true(as_a<gcond *>(last));
    else
        gimple_cond_make_false(as_a<gcond *>(last));
    update_stmt(last);
}

void ir_set_condition(ir_stmt branch, const ir_computation *comparison)
{
    gimple_cond_set_condition(as_a<gcond *>(branch), code_of(comparison->operation),
                              unshare_expr(comparison->operands[0]),
                              unshare_expr(comparison->operands[1]));
    update_stmt(branch);
}
