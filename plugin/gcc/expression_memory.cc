/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/expression.h: reads and writes. */
#include "place.h"

struct ir_read {
    ao_ref reference;
    gcall *call; /* a pure call, which reads more than one reference */
};

static bool copies_bytes(gimple *stmt)
{
    return gimple_call_builtin_p(stmt, BUILT_IN_MEMCPY) ||
           gimple_call_builtin_p(stmt, BUILT_IN_MEMMOVE);
}

ir_read *ir_stmt_read(struct arena *arena, ir_stmt stmt)
{
    ir_read *read = arena_new(arena, ir_read);
    if (is_gimple_assign(stmt))
        ao_ref_init(&read->reference, gimple_assign_rhs1(stmt));
    else if (copies_bytes(stmt))
        ao_ref_init_from_ptr_and_size(&read->reference, gimple_call_arg(stmt, 1),
                                      gimple_call_arg(stmt, 2));
    else
        read->call = as_a<gcall *>(stmt);
    return read;
}

ir_read *ir_place_read(struct arena *arena, ir_stmt load, const ir_expression *place)
{
    if (place->code != MEM_REF || place->count > 1 || place->offset % BITS_PER_UNIT != 0 ||
        !tree_fits_shwi_p(TYPE_SIZE(place->type)) ||
        tree_to_shwi(TYPE_SIZE(place->type)) != place->size)
        return NULL;
    tree base = place->operands[0];
    tree offset = build_int_cst(reference_alias_ptr_type(gimple_assign_rhs1(load)),
                                place->offset / BITS_PER_UNIT);
    tree pointer = is_value(base) && TREE_CODE(base) != STRING_CST
                       ? base
                       : build1(ADDR_EXPR, build_pointer_type(TREE_TYPE(base)), base);
    ir_read *read = arena_new(arena, ir_read);
    ao_ref_init(&read->reference, build2(MEM_REF, place->type, pointer, offset));
    return read;
}

bool ir_may_clobber_read(ir_stmt writer, ir_read *read)
{
    if (!read->call)
        return stmt_may_clobber_ref_p_1(writer, &read->reference);
    return !is_gimple_assign(writer) || gimple_has_volatile_ops(writer) ||
           ref_maybe_used_by_stmt_p(read->call, gimple_assign_lhs(writer), false);
}

/* The tags that restrict gives a reference. */
static unsigned dependence_tags(ao_ref *reference)
{
    tree base = ao_ref_base(reference);
    if (TREE_CODE(base) != MEM_REF && TREE_CODE(base) != TARGET_MEM_REF)
        return 0;
    return unsigned(MR_DEPENDENCE_CLIQUE(base)) << 16 | MR_DEPENDENCE_BASE(base);
}

/* The oracle also tells references apart by the members that they name. */
static bool access_paths_match(tree a, tree b)
{
    for (; handled_component_p(a); a = TREE_OPERAND(a, 0), b = TREE_OPERAND(b, 0))
        if (TREE_CODE(a) != TREE_CODE(b) ||
            (TREE_CODE(a) == COMPONENT_REF && TREE_OPERAND(a, 1) != TREE_OPERAND(b, 1)))
            return false;
    return !handled_component_p(b) && types_compatible_p(TREE_TYPE(a), TREE_TYPE(b));
}

bool ir_accesses_match(ir_stmt a, ir_stmt b)
{
    if (!gimple_assign_load_p(a) || !gimple_assign_load_p(b))
        return gimple_assign_load_p(a) == gimple_assign_load_p(b);
    ao_ref first, second;
    ao_ref_init(&first, gimple_assign_rhs1(a));
    ao_ref_init(&second, gimple_assign_rhs1(b));
    return access_paths_match(first.ref, second.ref) &&
           ao_ref_alias_set(&first) == ao_ref_alias_set(&second) &&
           ao_ref_base_alias_set(&first) == ao_ref_base_alias_set(&second) &&
           dependence_tags(&first) == dependence_tags(&second) &&
           get_object_alignment(first.ref) == get_object_alignment(second.ref);
}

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
