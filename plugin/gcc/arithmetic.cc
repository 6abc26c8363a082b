/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/arithmetic.h and high_product.h. */
#include "builder.h"
#include "high_product.h"

extern "C" {
#include "weft/arithmetic.h"
#include "weft/edit.h"
}

/* From optabs-query.h, which cannot be included: see compat.h. */
int can_mult_highpart_p(machine_mode mode, bool is_unsigned);

ir_value ir_build_binary(ir_builder *builder, ir_operation operation, ir_value a, ir_value b)
{
    tree type = ir_is_comparison(operation) ? boolean_type_node : TREE_TYPE(a);
    return operate(builder, operation, type, a, b);
}

ir_value ir_build_convert(ir_builder *builder, ir_type type, ir_value value)
{
    return operate(builder, IR_CONVERT, type, value);
}

ir_value ir_build_select(ir_builder *builder, ir_value condition, ir_value if_true,
                         ir_value if_false)
{
    if (TREE_CODE(condition) == INTEGER_CST)
        return integer_zerop(condition) ? if_false : if_true;
    return operate(builder, IR_SELECT, TREE_TYPE(if_true), condition, if_true, if_false);
}

ir_type ir_unsigned_type(ir_type type)
{
    return ir_integer_type(TYPE_PRECISION(type), true);
}

uint64_t ir_type_maximum(ir_type type)
{
    return wi::max_value(type).to_uhwi();
}

ir_value ir_build_high_product(ir_builder *builder, ir_value a, ir_value b)
{
    tree high = make_ssa_name(TREE_TYPE(a));
    append(builder, gimple_build_assign(high, MULT_HIGHPART_EXPR, a, b));
    return high;
}

ir_value ir_build_leading_zeros(ir_builder *builder, ir_value value)
{
    tree count =
        append_call(builder, gimple_build_call_internal(IFN_CLZ, 1, value), integer_type_node);
    return ir_build_convert(builder, TREE_TYPE(value), count);
}

bool target_counts_leading_zeros(ir_type type)
{
    return direct_internal_fn_supported_p(IFN_CLZ, type, OPTIMIZE_FOR_BOTH);
}

int target_latency(ir_operation operation, ir_type type)
{
    machine_mode mode = TYPE_MODE(type);
    rtx_code code = operation == IR_MULTIPLY ? MULT : TYPE_UNSIGNED(type) ? UDIV : DIV;
    rtx a = gen_raw_REG(mode, LAST_VIRTUAL_REGISTER + 1);
    rtx b = gen_raw_REG(mode, LAST_VIRTUAL_REGISTER + 2);
    return set_src_cost(gen_rtx_fmt_ee(code, mode, a, b), mode, true) / COSTS_N_INSNS(1);
}

namespace
{

bool needs_lowering(gimple *stmt)
{
    if (!is_gimple_assign(stmt) || gimple_assign_rhs_code(stmt) != MULT_HIGHPART_EXPR)
        return false;
    tree type = TREE_TYPE(gimple_assign_lhs(stmt));
    return INTEGRAL_TYPE_P(type) && !can_mult_highpart_p(TYPE_MODE(type), TYPE_UNSIGNED(type));
}

void lower(gimple *stmt)
{
    ir_builder builder = ir_builder_before(stmt);
    tree type = TREE_TYPE(gimple_assign_lhs(stmt));
    tree wide = ir_integer_type(2 * TYPE_PRECISION(type), TYPE_UNSIGNED(type));
    tree a = ir_build_convert(&builder, wide, gimple_assign_rhs1(stmt));
    tree b = ir_build_convert(&builder, wide, gimple_assign_rhs2(stmt));
    tree product = ir_build_binary(&builder, IR_MULTIPLY, a, b);
    tree half = build_int_cst(integer_type_node, TYPE_PRECISION(type));
    tree high = ir_build_binary(&builder, IR_SHIFT_RIGHT, product, half);
    gimple_stmt_iterator at = gsi_for_stmt(stmt);
    gimple_assign_set_rhs_with_ops(&at, NOP_EXPR, high);
    update_stmt(gsi_stmt(at));
}

/* The star keeps a pass out of the dumps. */
const pass_data lowering_data = {
    GIMPLE_PASS, "*weft-high-products", OPTGROUP_NONE, TV_PLUGIN_RUN, PROP_ssa, 0, 0, 0, 0};

class lowering : public gimple_opt_pass
{
  public:
    lowering() : gimple_opt_pass(lowering_data, g)
    {
    }

    unsigned execute(function *fn) final
    {
        basic_block block;
        FOR_EACH_BB_FN(block, fn)
        {
            for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at); gsi_next(&at))
                if (needs_lowering(gsi_stmt(at)))
                    lower(gsi_stmt(at));
        }
        return 0;
    }
};

} // namespace

void register_high_product_lowering(const char *plugin)
{
    register_pass_info position = {new lowering, "veclower2", 1, PASS_POS_INSERT_AFTER};
    register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, NULL, &position);
}
