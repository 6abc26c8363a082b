/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/arithmetic.h. */
#include "builder.h"

extern "C" {
#include "weft/arithmetic.h"
}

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
