/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/build.h: versions and structured control flow. */
#include "builder.h"

/* A guard is expected to pass.  The fallback keeps its counts all the same, so that GCC goes on
   treating it as hot code. */
static const int guard_percent = 99;

static profile_probability percent(int value)
{
    return profile_probability::guessed_always().apply_scale(value, 100);
}

static basic_block new_block(ir_builder *builder, profile_count count)
{
    basic_block block = create_empty_bb(builder->block);
    block->count = count;
    add_bb_to_loop(block, builder->merge->loop_father);
    return block;
}

static void branch(ir_builder *builder, tree condition, basic_block if_true, basic_block if_false,
                   profile_probability probability)
{
    append(builder, gimple_build_cond(NE_EXPR, condition, build_zero_cst(TREE_TYPE(condition)),
                                      NULL_TREE, NULL_TREE));
    make_edge(builder->block, if_true, EDGE_TRUE_VALUE)->probability = probability;
    make_edge(builder->block, if_false, EDGE_FALSE_VALUE)->probability = probability.invert();
}

static void jump(ir_builder *builder, basic_block target)
{
    make_single_succ_edge(builder->block, target, EDGE_FALLTHRU);
}

ir_builder ir_version_begin(ir_edge entry, ir_edge exit)
{
    free_dominance_info(CDI_DOMINATORS);
    free_dominance_info(CDI_POST_DOMINATORS);
    loops_state_set(LOOPS_NEED_FIXUP);
    ir_builder builder = {};
    builder.merge = split_edge(exit);
    builder.block = split_edge(entry);
    builder.fallback = split_edge(single_succ_edge(builder.block));
    remove_edge(single_succ_edge(builder.block));
    return builder;
}

void ir_version_require(ir_builder *builder, ir_value condition)
{
    /* If GCC could tell that the original code runs only for negative sizes, it would warn of them.
     */
    if (EDGE_COUNT(builder->fallback->preds) == 0)
        condition = ir_build_separate_copy(builder, condition);
    basic_block next = new_block(builder, builder->block->count);
    branch(builder, condition, next, builder->fallback, percent(guard_percent));
    builder->block = next;
}

void ir_version_end(ir_builder *builder)
{
    /* Without a guard, the original code stays reachable until SSA form is whole again. */
    if (EDGE_COUNT(builder->fallback->preds) == 0)
        ir_version_require(builder, boolean_true_node);
    jump(builder, builder->merge);
}

static tree merge_values(ir_builder *builder, tree name, tree value)
{
    tree merged = copy_ssa_name(name);
    gphi *phi = create_phi_node(merged, builder->merge);
    for (edge incoming : builder->merge->preds)
        add_phi_arg(phi, incoming->src == builder->block ? value : name, incoming,
                    UNKNOWN_LOCATION);
    return merged;
}

void ir_version_export(ir_builder *builder, ir_value name, ir_value value, bool has_one_exit,
                       bool (*is_original)(ir_block block, void *data), void *data)
{
    tree merged = value ? merge_values(builder, name, value) : NULL_TREE;
    imm_use_iterator uses;
    gimple *user;
    FOR_EACH_IMM_USE_STMT(user, uses, name)
    {
        if (gimple_bb(user) == builder->merge || is_original(gimple_bb(user), data))
            continue;
        use_operand_p use;
        if (merged && (has_one_exit || !is_gimple_debug(user))) {
            FOR_EACH_IMM_USE_ON_STMT(use, uses)
            SET_USE(use, merged);
        } else if (is_gimple_debug(user)) {
            gimple_debug_bind_reset_value(user);
        } else {
            gimple_stmt_iterator clobber = gsi_for_stmt(user);
            unlink_stmt_vdef(user);
            gsi_remove(&clobber, true);
            release_defs(user);
            continue;
        }
        update_stmt(user);
    }
}

void ir_finish_versions(void)
{
    calculate_dominance_info(CDI_DOMINATORS);
    fix_loop_structure(NULL);
    mark_virtual_operands_for_renaming(cfun);
    update_ssa(TODO_update_ssa);
}

ir_branch ir_build_if(ir_builder *builder, ir_value condition, int percent_true)
{
    profile_count count = builder->block->count;
    profile_probability probability = percent(percent_true);
    ir_branch result;
    result.join = new_block(builder, count);
    result.otherwise = new_block(builder, count.apply_probability(probability.invert()));
    basic_block then = new_block(builder, count.apply_probability(probability));
    branch(builder, condition, then, result.otherwise, probability);
    builder->block = then;
    return result;
}

void ir_build_else(ir_builder *builder, ir_branch *branch)
{
    jump(builder, branch->join);
    builder->block = branch->otherwise;
    branch->otherwise = NULL;
}

void ir_build_end_if(ir_builder *builder, ir_branch *branch)
{
    if (branch->otherwise)
        ir_build_else(builder, branch);
    jump(builder, branch->join);
    builder->block = branch->join;
}

ir_block ir_build_do(ir_builder *builder, int expected_trips)
{
    basic_block header = new_block(builder, builder->block->count.apply_scale(expected_trips, 1));
    jump(builder, header);
    builder->block = header;
    return header;
}

void ir_build_while(ir_builder *builder, ir_block loop, ir_value condition, int expected_trips)
{
    profile_probability again = percent(MAX(100 - 100 / expected_trips, 20));
    basic_block after = new_block(builder, single_pred(loop)->count);
    basic_block latch = new_block(builder, builder->block->count.apply_probability(again));
    branch(builder, condition, latch, after, again);
    builder->block = latch;
    jump(builder, loop);
    builder->block = after;
}

void ir_loop_leave_alone(ir_block loop)
{
    loop->loop_father->dont_vectorize = true;
    loop->loop_father->unroll = 1;
}

void ir_loop_mark_independent(ir_block loop)
{
    loop->loop_father->safelen = INT_MAX;
}
