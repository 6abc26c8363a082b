/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/guards.h. */
#include "builder.h"

extern "C" {
#include "weft/guards.h"
}

static tree memory_of(gimple *access)
{
    return gimple_vdef(access) ? gimple_assign_lhs(access) : gimple_assign_rhs1(access);
}

static tree &base_of(tree &memory)
{
    return handled_component_p(memory) ? base_of(TREE_OPERAND(memory, 0)) : memory;
}

/* What `restrict` promised in a call that was inlined into LOOP holds for one iteration only. */
static ao_ref across_iterations(class loop *loop, gimple *access)
{
    tree memory = memory_of(access), base = base_of(memory);
    if (TREE_CODE(base) == MEM_REF && MR_DEPENDENCE_CLIQUE(base) > 1 &&
        MR_DEPENDENCE_CLIQUE(base) != loop->owned_clique) {
        memory = unshare_expr(memory);
        MR_DEPENDENCE_CLIQUE(base_of(memory)) = MR_DEPENDENCE_BASE(base_of(memory)) = 0;
    }
    ao_ref reference;
    ao_ref_init(&reference, memory);
    return reference;
}

bool ir_may_write(ir_loop loop, ir_stmt stmt, ir_stmt access, bool by_type)
{
    ao_ref reference = across_iterations(loop, access);
    return gimple_vdef(stmt) && stmt_may_clobber_ref_p_1(stmt, &reference, by_type);
}

bool ir_may_read(ir_loop loop, ir_stmt stmt, ir_stmt access)
{
    ao_ref reference = across_iterations(loop, access);
    return ref_maybe_used_by_stmt_p(stmt, &reference);
}

/* A declaration may understate what another file, or the linker, defines. */
int64_t ir_object_size(ir_value object)
{
    bool is_own =
        VAR_P(object) && !DECL_EXTERNAL(object) && !DECL_COMMON(object) && !DECL_WEAK(object);
    return is_own && tree_fits_shwi_p(DECL_SIZE_UNIT(object)) ? tree_to_shwi(DECL_SIZE_UNIT(object))
                                                              : 0;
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
