/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the rewrites that regroup arithmetic share. */
#ifndef WEFT_REDUNDANCY_ASSOCIATIVE_H
#define WEFT_REDUNDANCY_ASSOCIATIVE_H

#include "weft/arithmetic.h"

/* The associative and commutative operation that OPERATION is a form of, if any. */
static inline enum ir_operation associative_family(enum ir_operation operation)
{
    switch (operation) {
    case IR_ADD:
    case IR_SUBTRACT:
    case IR_NEGATE:
    case IR_POINTER_ADD:
        return IR_ADD;
    case IR_MULTIPLY:
    case IR_AND:
    case IR_OR:
    case IR_XOR:
    case IR_MIN:
    case IR_MAX:
        return operation;
    default:
        return IR_UNKNOWN;
    }
}

/* The type in which sums and products of TYPE can be regrouped without overflow. */
static inline ir_type wrapping_type(ir_type type)
{
    if (ir_type_kind(type) == IR_POINTER)
        return ir_offset_type();
    return ir_type_overflow_is_undefined(type) ? ir_unsigned_type(type) : type;
}

static inline ir_value build_negation(struct ir_builder *builder, ir_value value)
{
    return ir_build_operation(builder, ir_value_type(value),
                              &(struct ir_computation){IR_NEGATE, 1, {value}});
}

#endif
