/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/ir.h: memory references and aliasing. */
#include "compat.h"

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

static bool add_field(ir_reference *reference, tree member)
{
    tree field = TREE_OPERAND(member, 1);
    if (DECL_BIT_FIELD_TYPE(field) || TREE_OPERAND(member, 2) ||
        TREE_CODE(DECL_FIELD_OFFSET(field)) != INTEGER_CST)
        return false;
    if (!reference->field)
        reference->field = ir_value_name(field);
    return add_offset(reference, wi::to_offset(byte_position(field)));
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

static tree accessed_memory(gimple *stmt)
{
    return gimple_vdef(stmt) ? gimple_assign_lhs(stmt) : gimple_assign_rhs1(stmt);
}

/* As reference_alias_ptr_type, but of the element: the access no longer names its whole path. */
static tree alias_type_of(tree memory)
{
    tree element = TYPE_MAIN_VARIANT(TREE_TYPE(memory));
    if (get_alias_set(memory) == get_alias_set(element))
        return build_pointer_type(element);
    return reference_alias_ptr_type(memory);
}

bool ir_stmt_reference(ir_stmt stmt, ir_reference *reference)
{
    if (!gimple_vuse(stmt))
        return ir_address_reference(gimple_assign_rhs1(stmt), reference);
    tree memory = accessed_memory(stmt);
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

bool ir_stmt_may_access_errno(ir_stmt stmt)
{
    ao_ref reference;
    ao_ref_init(&reference, accessed_memory(stmt));
    return targetm.ref_may_alias_errno(&reference);
}

bool ir_object_is_private(ir_value object)
{
    return VAR_P(object) && auto_var_in_fn_p(object, current_function_decl) &&
           !TREE_ADDRESSABLE(object);
}

static bool is_object(gimple *, tree base, tree, void *object)
{
    return get_base_address(base) == object;
}

bool ir_any_mention(ir_value object, bool (*test)(ir_stmt user, void *data), void *data)
{
    basic_block block;
    FOR_EACH_BB_FN(block, cfun)
    {
        for (gimple *stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
            if (walk_stmt_load_store_addr_ops(stmt, object, is_object, is_object, is_object) &&
                test(stmt, data))
                return true;
    }
    return false;
}
