/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/rewire.h. */
#include "builder.h"
#include "list.h"

extern "C" {
#include "weft/rewire.h"
}

bool ir_edge_is_abnormal(ir_edge edge)
{
    return edge->flags & EDGE_ABNORMAL;
}

void ir_rewire_begin(void)
{
    ir_forget_dominators();
    loops_state_set(LOOPS_NEED_FIXUP | LOOPS_MAY_HAVE_MULTIPLE_LATCHES);
    initialize_original_copy_tables();
    start_recording_case_labels();
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        if (gphi *phi = get_virtual_phi(block)) {
            mark_virtual_phi_result_for_renaming(phi);
            ir_remove_stmt(phi);
        }
    }
    mark_virtual_operands_for_renaming(cfun);
}

/* The SSA updater keeps blocks in linked bit sets, which are fast only for nearby numbers. */
static void renumber_blocks(void)
{
    auto_vec<int> order;
    order.safe_grow(n_basic_blocks_for_fn(cfun));
    int count = pre_and_rev_post_order_compute_fn(cfun, NULL, order.address(), false);
    for (int i = count - 1; i >= 0; i--)
        move_block_after(BASIC_BLOCK_FOR_FN(cfun, order[i]), ir_entry_block());
    compact_blocks();
}

/* GCC would visit every loop of the function for each such PHI when it merges the block. */
static void copy_instead_of_phis(basic_block block)
{
    ir_builder builder = ir_builder_at_start(block);
    while (gimple *phi = ir_first_phi(block)) {
        tree result = gimple_phi_result(phi), argument = gimple_phi_arg_def(phi, 0);
        gimple_stmt_iterator at = gsi_for_stmt(phi);
        remove_phi_node(&at, false);
        append(&builder, gimple_build_assign(result, argument));
    }
}

static void forget_bounds(class loop *loop)
{
    free_numbers_of_iterations_estimates(loop);
    loop->any_upper_bound = loop->any_likely_upper_bound = loop->any_estimate = false;
}

void ir_rewire_end(void)
{
    end_recording_case_labels();
    free_original_copy_tables();
    renumber_blocks();
    calculate_dominance_info(CDI_DOMINATORS);
    fix_loop_structure(NULL);
    for (class loop *loop : *get_loops(cfun))
        if (loop)
            forget_bounds(loop);
    update_ssa(TODO_update_ssa);
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        if (single_pred_p(block))
            copy_instead_of_phis(block);
    }
    cleanup_tree_cfg();
    /* GCC's guess does not follow the cycles that are no loops. */
    if (profile_status_for_fn(cfun) == PROFILE_GUESSED)
        rebuild_frequencies();
}

ir_block ir_new_block(void)
{
    basic_block block = create_empty_bb(ir_exit_block()->prev_bb);
    add_bb_to_loop(block, ir_root_loop());
    return block;
}

ir_block ir_copy_block(ir_block block)
{
    /* Out of its loop for the moment, or GCC would drop a loop whose header is copied. */
    class loop *loop = block->loop_father;
    block->loop_father = ir_root_loop();
    basic_block copy = duplicate_block(block, NULL, ir_exit_block()->prev_bb);
    block->loop_father = loop;
    return copy;
}

void ir_set_frequency(ir_block block, double frequency)
{
    const int64_t unit = frequency < 1e6 ? 1 << 20 : 1;
    block->count = ir_entry_block()->count.apply_scale(MIN(frequency, 1e12) * unit, unit);
}

ir_edge ir_find_edge(ir_block source, ir_block target)
{
    return find_edge(source, target);
}

void ir_build_fork(ir_builder *builder, const ir_computation *comparison, double probability)
{
    append(builder, gimple_build_cond(code_of(comparison->operation), comparison->operands[0],
                                      comparison->operands[1], NULL_TREE, NULL_TREE));
    basic_block block = builder->block;
    unchecked_make_edge(block, block, EDGE_TRUE_VALUE)->probability = guessed(probability);
    unchecked_make_edge(block, block, EDGE_FALSE_VALUE)->probability =
        guessed(probability).invert();
}

bool ir_try_redirect(ir_edge edge, ir_block target)
{
    gimple *last = last_stmt(edge->src);
    if (edge->src == ir_entry_block() || (last && stmt_ends_bb_p(last) && !is_a<gcond *>(last)))
        return false;
    if (edge->dest == target)
        return true;
    if (find_edge(edge->src, target))
        return false;
    redirect_edge_succ(edge, target);
    /* Memory may have another name on this edge than on the others, even if nothing wrote it. */
    mark_virtual_operands_for_renaming(cfun);
    return true;
}

ir_edge ir_redirect_through_block(ir_edge edge, ir_block target)
{
    basic_block middle;
    /* GCC cannot split one of the twin edges of a new fork. */
    if (edge->flags & (EDGE_TRUE_VALUE | EDGE_FALSE_VALUE)) {
        middle = ir_new_block();
        middle->count = edge->count();
        redirect_edge_succ(edge, middle);
    } else {
        middle = split_edge(edge);
        remove_edge(single_succ_edge(middle));
    }
    return make_single_succ_edge(middle, target, EDGE_FALLTHRU);
}

void ir_forget_loop_at(ir_block block)
{
    if (block->loop_father->header == block)
        mark_loop_for_removal(block->loop_father);
}

ir_block ir_common_dominator(ir_block a, ir_block b)
{
    while (!dominated_by_p(CDI_DOMINATORS, b, a))
        a = get_immediate_dominator(CDI_DOMINATORS, a);
    return a;
}

ir_block_list ir_name_use_blocks(struct arena *arena, ir_value name)
{
    ir_block_list blocks = {};
    imm_use_iterator uses;
    gimple *user;
    FOR_EACH_IMM_USE_STMT(user, uses, name)
    {
        use_operand_p use;
        if (gphi *phi = dyn_cast<gphi *>(user)) {
            FOR_EACH_IMM_USE_ON_STMT(use, uses)
            push(arena, blocks, gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use))->src);
        } else if (!is_gimple_debug(user)) {
            push(arena, blocks, gimple_bb(user));
        } else if (!ir_block_dominates(gimple_bb(SSA_NAME_DEF_STMT(name)), gimple_bb(user))) {
            gimple_debug_bind_reset_value(user);
            update_stmt(user);
        }
    }
    return blocks;
}

void ir_define_as_unknown(ir_value name, ir_block block)
{
    tree unknown = get_or_create_ssa_default_def(cfun, ir_new_variable(TREE_TYPE(name)));
    gimple *original = SSA_NAME_DEF_STMT(name);
    gassign *definition = gimple_build_assign(name, unknown);
    SSA_NAME_DEF_STMT(name) = original;
    reset_flow_sensitive_info(
        create_new_def_for(name, definition, gimple_assign_lhs_ptr(definition)));
    ir_builder builder = ir_builder_at_start(block);
    append(&builder, definition);
}
