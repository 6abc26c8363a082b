/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Appending statements, shared by the parts of the bridge that implement weft/build.h. */
#ifndef WEFT_GCC_BUILDER_H
#define WEFT_GCC_BUILDER_H

#include "operation.h"

extern "C" {
#include "weft/build.h"
}

/* The text of an asm that assembles to nothing. */
inline constexpr char failure_mark[] = " \t ";

inline profile_probability guessed(double probability)
{
    return profile_probability::from_reg_br_prob_base(int(probability * REG_BR_PROB_BASE))
        .guessed();
}

inline void insert(ir_builder *builder, gimple *stmt)
{
    gimple_stmt_iterator at =
        builder->before ? gsi_for_stmt(builder->before) : gsi_last_bb(builder->block);
    (builder->before ? gsi_insert_before : gsi_insert_after)(&at, stmt, GSI_NEW_STMT);
}

/* New code repeats what the user's code does, which has had its warnings already. */
inline void append(ir_builder *builder, gimple *stmt)
{
    gimple_set_location(stmt, builder->location);
    gimple_set_no_warning(stmt, true);
    insert(builder, stmt);
}

inline tree append_value(ir_builder *builder, tree expression)
{
    tree result = make_ssa_name(TYPE_MAIN_VARIANT(TREE_TYPE(expression)));
    append(builder, gimple_build_assign(result, expression));
    return result;
}

inline tree append_call(ir_builder *builder, gcall *call, tree type)
{
    tree result = type ? make_ssa_name(type) : NULL_TREE;
    gimple_call_set_lhs(call, result);
    gimple_call_set_nothrow(call, true);
    append(builder, call);
    return result;
}

inline tree operate(ir_builder *builder, ir_operation operation, tree type, tree a,
                    tree b = NULL_TREE, tree c = NULL_TREE)
{
    ir_computation computation = {operation, 1 + (b != NULL_TREE) + (c != NULL_TREE), {a, b, c}};
    return ir_build_operation(builder, type, &computation);
}

/* MASK as the vector of truth values that TYPE is. */
tree convert_mask(ir_builder *builder, tree type, tree mask);

#endif
