/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/reshape.h. */
#include "builder.h"

extern "C" {
#include "weft/reshape.h"
}

bool ir_loop_may_be_vectorized(ir_loop loop)
{
    return (flag_tree_loop_vectorize || loop->force_vectorize) && !loop->dont_vectorize;
}

bool ir_loops_may_be_unswitched(void)
{
    return flag_unswitch_loops && flag_tree_loop_optimize;
}

int ir_loop_requested_unrolling(ir_loop loop)
{
    return loop->unroll == USHRT_MAX ? 0 : loop->unroll;
}

bool ir_loop_is_declared_independent(ir_loop loop)
{
    return loop->safelen > 1;
}

bool ir_loop_is_profiled(ir_loop loop)
{
    return profile_status_for_fn(cfun) == PROFILE_READ && loop->header->count.nonzero_p();
}

bool ir_formula_is_outside(ir_loop loop, ir_formula formula)
{
    return expr_invariant_in_loop_p(loop, formula);
}

bool ir_may_use_reciprocals(void)
{
    return flag_unsafe_math_optimizations && flag_reciprocal_math && !flag_trapping_math;
}

bool ir_block_is_empty(ir_block block)
{
    gimple *last = last_stmt(block);
    return !last || is_a<glabel *>(last);
}

bool ir_block_is_irreducible(ir_block block)
{
    return block->flags & BB_IRREDUCIBLE_LOOP;
}

bool ir_call_is_inexpensive(ir_stmt call)
{
    return gimple_inexpensive_call_p(as_a<gcall *>(call)) &&
           !gimple_call_internal_p(call, IFN_LOOP_DIST_ALIAS);
}

void ir_loop_rotate(ir_loop loop, const ir_block_list *blocks, ir_edge onward)
{
    if (!single_pred_p(onward->dest))
        onward = single_pred_edge(split_edge(onward));
    auto_vec<basic_block> copies;
    copies.safe_grow(blocks->count);
    gimple_duplicate_sese_region(loop_preheader_edge(loop), onward, blocks->items, blocks->count,
                                 copies.address(), true);
    /* That the first test of "i = j; i < j + 9" always passes is worth no warning. */
    for (basic_block copy : copies)
        for (gimple *stmt = ir_first_stmt(copy); stmt; stmt = ir_next_stmt(stmt))
            if (!gimple_vuse(stmt))
                gimple_set_no_warning(stmt, true);
    split_edge(loop_preheader_edge(loop));
    split_edge(loop_latch_edge(loop));
}

void ir_copy_body(const ir_block_list *blocks)
{
    class loop *loop = blocks->items[0]->loop_father;
    ir_forget_dominators();
    loops_state_set(LOOPS_NEED_FIXUP);
    if (!original_copy_tables_initialized_p())
        initialize_original_copy_tables();
    set_loop_copy(loop, loop_outer(loop));
    auto_vec<basic_block> copies;
    copies.safe_grow(blocks->count);
    copy_bbs(blocks->items, blocks->count, copies.address(), NULL, 0, NULL, loop,
             loop->header->prev_bb, false);
    add_phi_args_after_copy(copies.address(), blocks->count, NULL);
}

void ir_redirect_to_copy(ir_edge edge, ir_block target)
{
    flush_pending_stmts(redirect_edge_and_branch(edge, target));
}

void ir_branch_if(ir_block block, ir_value value, double probability, ir_block target,
                  ir_edge model)
{
    ir_builder builder = ir_builder_at_end(block);
    append(&builder, gimple_build_cond(NE_EXPR, value, build_zero_cst(TREE_TYPE(value)), NULL_TREE,
                                       NULL_TREE));
    edge otherwise = single_succ_edge(block), taken = make_edge(block, target, EDGE_TRUE_VALUE);
    otherwise->flags = (otherwise->flags & ~EDGE_FALLTHRU) | EDGE_FALSE_VALUE;
    taken->probability = guessed(probability);
    otherwise->probability = taken->probability.invert();
    gimple *source = model ? gsi_stmt(gsi_start_phis(model->dest)) : NULL;
    for (gimple *phi = gsi_stmt(gsi_start_phis(target)); source; phi = phi->next) {
        ir_set_phi_argument(phi, taken, ir_phi_argument(source, model));
        source = source->next;
    }
}

ir_builder ir_builder_if(ir_edge edge, ir_value value, double probability)
{
    basic_block test = split_edge(edge), join = split_edge(single_succ_edge(test));
    basic_block then = create_empty_bb(test);
    add_bb_to_loop(then, test->loop_father);
    then->count = test->count.apply_probability(guessed(probability));
    make_single_succ_edge(then, join, EDGE_FALLTHRU);
    ir_branch_if(test, value, probability, then, NULL);
    set_immediate_dominator(CDI_DOMINATORS, then, test);
    if (ir_block_is_irreducible(test)) {
        then->flags |= BB_IRREDUCIBLE_LOOP;
        single_pred_edge(then)->flags |= EDGE_IRREDUCIBLE_LOOP;
        single_succ_edge(then)->flags |= EDGE_IRREDUCIBLE_LOOP;
    }
    return ir_builder_at_end(then);
}

void ir_scale_frequencies(const ir_block_list *blocks, double factor)
{
    scale_bbs_frequencies(blocks->items, blocks->count, guessed(MIN(factor, 1.0)));
}

ir_edge ir_split_before(ir_stmt stmt)
{
    gimple_stmt_iterator before = gsi_for_stmt(stmt);
    gsi_prev(&before);
    return split_block(gimple_bb(stmt), gsi_stmt(before));
}

ir_edge ir_split_after_phis(ir_block block)
{
    return split_block_after_labels(block);
}

/* Makes BLOCKS, and the loops among them, part of the loop around LOOP. */
static void lift_in_loop_tree(ir_loop loop, const ir_block_list *blocks)
{
    auto_vec<ir_loop> owners;
    for (int i = 0; i < blocks->count; i++) {
        owners.safe_push(blocks->items[i]->loop_father);
        remove_bb_from_loops(blocks->items[i]);
    }
    for (ir_loop owner : owners)
        if (loop_outer(owner) == loop) {
            flow_loop_tree_node_remove(owner);
            flow_loop_tree_node_add(loop_outer(loop), owner);
        }
    for (int i = 0; i < blocks->count; i++)
        add_bb_to_loop(blocks->items[i], owners[i] == loop ? loop_outer(loop) : owners[i]);
}

/* The debug statements of BLOCK may read names that stay behind.  Their variables are unknown from
   the start of AFTER on. */
static void leave_debug_stmts_behind(basic_block block, basic_block after)
{
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);) {
        gimple *stmt = gsi_stmt(at);
        if (!gimple_debug_bind_p(stmt)) {
            gsi_next(&at);
            continue;
        }
        gimple_stmt_iterator start = gsi_after_labels(after);
        gimple_debug_bind_reset_value(stmt);
        update_stmt(stmt);
        gsi_move_before(&at, &start);
    }
}

void ir_move_before_loop(ir_loop loop, const ir_block_list *blocks, ir_edge entry, ir_edge exit)
{
    edge gap = single_pred_edge(split_edge(loop_preheader_edge(loop)));
    basic_block first = entry->dest, after = exit->dest, preheader = gap->dest;
    if (first->count.nonzero_p())
        scale_bbs_frequencies_profile_count(blocks->items, blocks->count, preheader->count,
                                            first->count);
    redirect_edge_and_branch(entry, after);
    redirect_edge_and_branch(gap, first);
    redirect_edge_and_branch(exit, preheader);
    set_immediate_dominator(CDI_DOMINATORS, after, entry->src);
    set_immediate_dominator(CDI_DOMINATORS, first, gap->src);
    set_immediate_dominator(CDI_DOMINATORS, preheader, exit->src);
    lift_in_loop_tree(loop, blocks);
    for (int i = 0; i < blocks->count; i++)
        leave_debug_stmts_behind(blocks->items[i], after);
    mark_virtual_operands_for_renaming(cfun);
    scev_reset();
}
