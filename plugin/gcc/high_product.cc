/* SPDX-License-Identifier: GPL-3.0-or-later */
/* high_product.h. */
#include "high_product.h"

#include "compat.h"

extern "C" {
#include "weft/arithmetic.h"
#include "weft/edit.h"
}

/* From optabs-query.h, which cannot be included: see compat.h. */
int can_mult_highpart_p(machine_mode mode, bool is_unsigned);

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
