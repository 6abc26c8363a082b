/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/expression.h: the contents of places. */
#include "place.h"

static tree as_type(tree constant, tree type)
{
    if (!constant || !is_gimple_min_invariant(constant))
        return NULL_TREE;
    return useless_type_conversion_p(type, TREE_TYPE(constant)) ? constant : NULL_TREE;
}

/* PART, which is OFFSET bits into the constant WHOLE. */
static tree constant_part(tree whole, int64_t offset, const ir_expression *part)
{
    unsigned char bytes[64];
    int size = part->size / BITS_PER_UNIT;
    bool is_padded = INTEGRAL_TYPE_P(part->type) && TYPE_PRECISION(part->type) != part->size;
    if (is_padded || offset < 0 || offset > INT_MAX || (offset | part->size) % BITS_PER_UNIT != 0 ||
        part->size > int64_t(sizeof bytes) * BITS_PER_UNIT ||
        native_encode_expr(whole, bytes, size, offset / BITS_PER_UNIT) != size)
        return NULL_TREE;
    return native_interpret_expr(part->type, bytes, size);
}

ir_value ir_place_constant(const ir_expression *place)
{
    tree object = place->operands[0];
    if (place->count > 1 || place->offset < 0)
        return NULL_TREE;
    if (TREE_CODE(object) == STRING_CST)
        return constant_part(object, place->offset, place);
    tree initial = VAR_P(object) ? ctor_for_folding(object) : NULL_TREE;
    if (!initial || initial == error_mark_node)
        return NULL_TREE;
    return as_type(fold_ctor_reference(place->type, initial, place->offset, place->size, object),
                   place->type);
}

static bool describe_call_write(gimple *call, ir_write *write)
{
    bool fills = gimple_call_builtin_p(call, BUILT_IN_MEMSET);
    if ((!fills && !copies_bytes(call)) || (gimple_call_lhs(call) && !ir_stmt_result(call)))
        return false;
    tree source = gimple_call_arg(call, 1), bytes = gimple_call_arg(call, 2);
    if (fills ? integer_zerop(source) : describe_bytes(&write->source, source, bytes))
        write->kind = fills ? IR_WRITES_ZEROS : IR_WRITES_COPY;
    return describe_bytes(&write->place, gimple_call_arg(call, 0), bytes);
}

bool ir_stmt_write(ir_stmt stmt, ir_write *write)
{
    write->kind = IR_WRITES_UNKNOWN;
    write->value = NULL_TREE;
    if (!gimple_vdef(stmt) || gimple_has_volatile_ops(stmt) || stmt_ends_bb_p(stmt))
        return false;
    if (!is_gimple_assign(stmt))
        return describe_call_write(stmt, write);
    tree source = gimple_assign_rhs1(stmt);
    if (is_value(source)) {
        write->kind = IR_WRITES_VALUE;
        write->value = source;
    } else if (TREE_CODE(source) == CONSTRUCTOR && CONSTRUCTOR_NELTS(source) == 0) {
        write->kind = IR_WRITES_ZEROS;
    } else if (describe_place(&write->source, source)) {
        write->kind = IR_WRITES_COPY;
    }
    return describe_place(&write->place, gimple_assign_lhs(stmt));
}

ir_value ir_written_constant(const ir_write *write, const ir_expression *part)
{
    if (write->kind == IR_WRITES_ZEROS) {
        bool zero_is_all_zeros =
            TREE_CODE(part->type) != OFFSET_TYPE && !DECIMAL_FLOAT_MODE_P(element_mode(part->type));
        return zero_is_all_zeros ? build_zero_cst(part->type) : NULL_TREE;
    }
    if (write->kind != IR_WRITES_VALUE || !CONSTANT_CLASS_P(write->value))
        return NULL_TREE;
    tree type = TREE_TYPE(write->value);
    if (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) != write->place.size)
        return NULL_TREE;
    if (int_size_in_bytes(type) * BITS_PER_UNIT != write->place.size)
        return NULL_TREE;
    return constant_part(write->value, part->offset - write->place.offset, part);
}
