/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/guards.h. */
#include "builder.h"

extern "C" {
#include "weft/guards.h"
}

static int64_t saturate(const wide_int &number, tree type)
{
    widest_int exact = widest_int::from(number, TYPE_SIGN(type));
    return wi::smax(wi::smin(exact, INT64_MAX), -INT64_MAX).to_shwi();
}

ir_interval ir_type_interval(ir_type type)
{
    return {saturate(wi::min_value(type), type), saturate(wi::max_value(type), type)};
}

ir_interval ir_value_interval(ir_value value)
{
    tree type = TREE_TYPE(value);
    value_range range = INTEGRAL_TYPE_P(type) ? global_range(value) : value_range();
    if (range.undefined_p())
        return ir_type_interval(type);
    return {saturate(range.lower_bound(), type), saturate(range.upper_bound(), type)};
}

bool ir_function_checks_bounds(void)
{
    return sanitize_flags_p(SANITIZE_BOUNDS);
}

bool ir_is_bounds_check(ir_stmt stmt)
{
    return gimple_call_internal_p(stmt, IFN_UBSAN_BOUNDS);
}

bool ir_bounds_checks_recover(void)
{
    return (flag_sanitize_recover & SANITIZE_BOUNDS) && !flag_sanitize_undefined_trap_on_error;
}

bool ir_edge_is_impossible(ir_edge edge)
{
    return gimple_seq_unreachable_p(bb_seq(edge->dest));
}

ir_edge ir_build_escape(ir_builder *builder, ir_value condition, ir_block otherwise,
                        int percent_true)
{
    basic_block block = builder->block, next = split_edge(single_succ_edge(block));
    ir_branch_if(block, condition, 1 - percent_true / 100.0, otherwise, NULL);
    gimple_cond_set_code(as_a<gcond *>(last_stmt(block)), EQ_EXPR);
    edge escape = find_edge(block, otherwise);
    rescan_loop_exit(escape, true, false);
    basic_block dominator = get_immediate_dominator(CDI_DOMINATORS, otherwise);
    set_immediate_dominator(CDI_DOMINATORS, otherwise,
                            nearest_common_dominator(CDI_DOMINATORS, dominator, block));
    if (ir_block_is_irreducible(block) || ir_block_is_irreducible(otherwise))
        mark_irreducible_loops();
    mark_virtual_operands_for_renaming(cfun);
    builder->block = next;
    return escape;
}
