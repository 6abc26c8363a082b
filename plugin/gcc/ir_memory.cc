/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/ir.h: memory references and aliasing. */
#include "operands.h"

extern "C" {
#include "weft/ir.h"
}

static bool add_offset(ir_reference *reference, const offset_int &bytes)
{
    offset_int sum = bytes + reference->offset;
    reference->offset = sum.to_shwi();
    return wi::fits_shwi_p(sum);
}

static bool add_index(ir_reference *reference, tree element)
{
    tree type = TREE_TYPE(element);
    tree variable_stride = TREE_OPERAND(element, 3);
    ir_index index = {TREE_OPERAND(element, 1), array_ref_low_bound(element),
                      variable_stride ? variable_stride : TYPE_SIZE_UNIT(type),
                      variable_stride ? TYPE_ALIGN_UNIT(type) : 1};
    if (reference->index_count == IR_MAX_INDICES || !index.stride || !is_gimple_val(index.stride) ||
        !is_gimple_val(index.low))
        return false;
    reference->indices[reference->index_count++] = index;
    return true;
}

/* The members of the library's containers and of Fortran's descriptors mean nothing to the user. */
static bool is_users_field(tree field)
{
    const char *name = ir_value_name(field);
    tree record = TYPE_IDENTIFIER(DECL_CONTEXT(field));
    const char *record_name = record ? IDENTIFIER_POINTER(record) : "";
    bool in_descriptor = lang_GNU_Fortran() && (startswith(record_name, "array") ||
                                                startswith(record_name, "descriptor_dimension"));
    return name && name[0] != '_' && !in_descriptor;
}

/* GCC's byte_position builds trees, which is slow in a walk over a struct's members. */
static offset_int position_of(tree field)
{
    return wi::to_offset(DECL_FIELD_OFFSET(field)) +
           (wi::to_offset(DECL_FIELD_BIT_OFFSET(field)) >> LOG2_BITS_PER_UNIT);
}

static bool add_field(ir_reference *reference, tree member)
{
    tree field = TREE_OPERAND(member, 1);
    if (DECL_BIT_FIELD_TYPE(field) || TREE_OPERAND(member, 2) ||
        TREE_CODE(DECL_FIELD_OFFSET(field)) != INTEGER_CST)
        return false;
    if (!is_users_field(field))
        reference->is_internal = true;
    else if (!reference->field)
        reference->field = ir_value_name(field);
    return add_offset(reference, position_of(field));
}

/* Inlining leaves only an offset where the source named a member. */
static const char *member_at(tree record, tree offset)
{
    tree found = NULL_TREE;
    if (TREE_CODE(record) != RECORD_TYPE)
        return NULL;
    for (tree field = TYPE_FIELDS(record); field; field = DECL_CHAIN(field))
        if (TREE_CODE(field) == FIELD_DECL && TREE_CODE(DECL_FIELD_OFFSET(field)) == INTEGER_CST &&
            wi::les_p(position_of(field), wi::to_offset(offset)))
            found = field;
    return found && is_users_field(found) ? ir_value_name(found) : NULL;
}

static bool add_parts(ir_reference *reference, tree memory)
{
    switch (TREE_CODE(memory)) {
    case ARRAY_REF:
        return add_index(reference, memory) && add_parts(reference, TREE_OPERAND(memory, 0));
    case COMPONENT_REF:
        return add_field(reference, memory) && add_parts(reference, TREE_OPERAND(memory, 0));
    case IMAGPART_EXPR:
        return add_offset(reference, int_size_in_bytes(TREE_TYPE(memory))) &&
               add_parts(reference, TREE_OPERAND(memory, 0));
    case REALPART_EXPR:
        return add_parts(reference, TREE_OPERAND(memory, 0));
    case MEM_REF: {
        tree pointer = TREE_OPERAND(memory, 0);
        /* Other cliques come from inlined calls, and hold within one call only. */
        if (MR_DEPENDENCE_CLIQUE(memory) == 1)
            reference->restrict_tag = MR_DEPENDENCE_BASE(memory) + 1;
        reference->base = pointer;
        if (!reference->field)
            reference->field = member_at(TREE_TYPE(TREE_TYPE(pointer)), TREE_OPERAND(memory, 1));
        if (!add_offset(reference, mem_ref_offset(memory).force_shwi().to_constant()))
            return false;
        return TREE_CODE(pointer) == ADDR_EXPR ? add_parts(reference, TREE_OPERAND(pointer, 0))
                                               : TREE_CODE(pointer) == SSA_NAME;
    }
    case VAR_DECL:
    case PARM_DECL:
    case RESULT_DECL:
        reference->base = memory;
        reference->base_is_object = true;
        return !(VAR_P(memory) && DECL_HARD_REGISTER(memory));
    default:
        return false;
    }
}

bool ir_address_reference(ir_value address, ir_reference *reference)
{
    *reference = {};
    return TREE_CODE(address) == ADDR_EXPR && add_parts(reference, TREE_OPERAND(address, 0));
}

/* As reference_alias_ptr_type, but of the element: the access no longer names its whole path. */
static tree alias_type_of(tree memory)
{
    tree element = TYPE_MAIN_VARIANT(TREE_TYPE(memory));
    if (get_alias_set(memory) == get_alias_set(element))
        return build_pointer_type(element);
    return reference_alias_ptr_type(memory);
}

static bool describe_memory(tree memory, ir_reference *reference)
{
    *reference = {};
    if (!add_parts(reference, memory) || reverse_storage_order_for_component_p(memory) ||
        (TREE_CODE(memory) == MEM_REF && REF_REVERSE_STORAGE_ORDER(memory)) ||
        !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(get_base_address(memory)))))
        return false;
    tree type = TYPE_MAIN_VARIANT(TREE_TYPE(memory));
    unsigned alignment = MIN(get_object_alignment(memory), TYPE_ALIGN(type));
    reference->cell = {type, alias_type_of(memory), int(alignment / BITS_PER_UNIT)};
    return true;
}

bool ir_stmt_reference(ir_stmt stmt, ir_reference *reference)
{
    return gimple_vuse(stmt) ? describe_memory(memory_of(stmt), reference)
                             : ir_address_reference(gimple_assign_rhs1(stmt), reference);
}

static bool describe_target(tree pointer, ir_reference *reference)
{
    bool is_known = ir_address_reference(pointer, reference);
    if (!is_known)
        reference->base = pointer;
    reference->cell.alignment = 1;
    return is_known || TREE_CODE(pointer) == SSA_NAME;
}

bool ir_stmt_transfer(ir_stmt stmt, ir_transfer *transfer)
{
    *transfer = {};
    if (is_gimple_call(stmt)) {
        transfer->bytes = gimple_call_arg(stmt, 2);
        transfer->clears = gimple_call_builtin_p(stmt, BUILT_IN_MEMSET);
        transfer->may_overlap = gimple_call_builtin_p(stmt, BUILT_IN_MEMMOVE);
        return describe_target(gimple_call_arg(stmt, 0), &transfer->to) &&
               (transfer->clears || describe_target(gimple_call_arg(stmt, 1), &transfer->from));
    }
    tree target = gimple_assign_lhs(stmt), source = gimple_assign_rhs1(stmt);
    transfer->bytes = TYPE_SIZE_UNIT(TREE_TYPE(target));
    transfer->clears = TREE_CODE(source) == CONSTRUCTOR && CONSTRUCTOR_NELTS(source) == 0;
    return transfer->bytes && TREE_CODE(transfer->bytes) == INTEGER_CST &&
           describe_memory(target, &transfer->to) &&
           (transfer->clears || describe_memory(source, &transfer->from));
}

static bool add_members(tree type, ir_members *members, HOST_WIDE_INT *end);

static bool add_fields(tree record, ir_members *members, HOST_WIDE_INT *end)
{
    HOST_WIDE_INT start = *end;
    for (tree field = TYPE_FIELDS(record); field; field = DECL_CHAIN(field))
        if (TREE_CODE(field) == FIELD_DECL &&
            (DECL_BIT_FIELD_TYPE(field) || int_byte_position(field) != *end - start ||
             !add_members(TREE_TYPE(field), members, end)))
            return false;
    return true;
}

/* END is the offset at which TYPE starts, and becomes that at which it ends. */
static bool add_members(tree type, ir_members *members, HOST_WIDE_INT *end)
{
    HOST_WIDE_INT size = int_size_in_bytes(type), goal = *end + size;
    if (size <= 0 || members->count == IR_MAX_MEMBERS ||
        (AGGREGATE_TYPE_P(type) && TYPE_REVERSE_STORAGE_ORDER(type)))
        return false;
    if (TREE_CODE(type) == RECORD_TYPE)
        return add_fields(type, members, end) && *end == goal;
    if (TREE_CODE(type) == ARRAY_TYPE || TREE_CODE(type) == COMPLEX_TYPE) {
        while (*end < goal)
            if (!add_members(TREE_TYPE(type), members, end))
                return false;
        return true;
    }
    members->types[members->count++] = TYPE_MAIN_VARIANT(type);
    *end = goal;
    return size <= 8 && (ir_type_kind(type) == IR_INTEGER || ir_type_kind(type) == IR_REAL);
}

bool ir_type_members(ir_type type, ir_members *members)
{
    HOST_WIDE_INT end = 0;
    *members = {};
    return add_members(type, members, &end);
}

bool ir_bases_may_overlap(ir_value a, bool a_is_object, ir_value b, bool b_is_object)
{
    if (a_is_object && b_is_object)
        return compare_base_decls(a, b) != 0;
    return ptr_derefs_may_alias_p(a_is_object ? build_fold_addr_expr(a) : a,
                                  b_is_object ? build_fold_addr_expr(b) : b);
}

bool ir_cells_may_alias(const ir_cell *a, const ir_cell *b)
{
    return !a->alias_type || !b->alias_type ||
           alias_sets_conflict_p(get_deref_alias_set(a->alias_type),
                                 get_deref_alias_set(b->alias_type));
}

bool ir_load_is_always_safe(ir_stmt load)
{
    poly_int64 offset;
    tree memory = gimple_assign_rhs1(load), base = get_addr_base_and_unit_offset(memory, &offset);
    if (!base)
        return false;
    tree whole = TREE_TYPE(base);
    if (TREE_CODE(base) == MEM_REF) {
        tree pointer = TREE_OPERAND(base, 0);
        if (TREE_CODE(pointer) != SSA_NAME || !SSA_NAME_IS_DEFAULT_DEF(pointer) ||
            ir_value_is_undefined(pointer) || TREE_CODE(TREE_TYPE(pointer)) != REFERENCE_TYPE)
            return false;
        whole = TREE_TYPE(TREE_TYPE(pointer));
        offset += mem_ref_offset(base).force_shwi();
    } else if (!VAR_P(base) || !is_global_var(base) || DECL_WEAK(base)) {
        return false;
    }
    return known_ge(offset, 0) &&
           known_le(offset + int_size_in_bytes(TREE_TYPE(memory)), int_size_in_bytes(whole));
}

bool ir_stmt_may_access_errno(ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) == IR_STMT_TRANSFER)
        return true;
    ao_ref reference;
    ao_ref_init(&reference, memory_of(stmt));
    return targetm.ref_may_alias_errno(&reference);
}

/* A declaration may understate what another file, or the linker, defines. */
int64_t ir_object_size(ir_value object)
{
    bool is_own =
        VAR_P(object) && !DECL_EXTERNAL(object) && !DECL_COMMON(object) && !DECL_WEAK(object);
    return is_own && tree_fits_shwi_p(DECL_SIZE_UNIT(object)) ? tree_to_shwi(DECL_SIZE_UNIT(object))
                                                              : 0;
}

bool ir_object_is_local(ir_value object)
{
    return VAR_P(object) && auto_var_in_fn_p(object, current_function_decl);
}

bool ir_object_is_private(ir_value object)
{
    return ir_object_is_local(object) && !TREE_ADDRESSABLE(object);
}

static bool is_object(gimple *, tree base, tree, void *object)
{
    return get_base_address(base) == object;
}

static bool mentions(gimple *stmt, tree object)
{
    return walk_stmt_load_store_addr_ops(stmt, object, is_object, is_object, is_object);
}

bool ir_any_mention(ir_value object, bool (*test)(ir_stmt user, void *data), void *data)
{
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        for (gimple *phi = ir_first_phi(block); phi; phi = ir_next_phi(phi))
            if (mentions(phi, object) && test(phi, data))
                return true;
        for (gimple *stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
            if (mentions(stmt, object) && test(stmt, data))
                return true;
    }
    return false;
}
