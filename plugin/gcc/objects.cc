/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/objects.h: arrays, and their mentions. */
#include "element.h"

ir_value_list ir_unit_variables(struct arena *arena)
{
    ir_value_list variables = {};
    varpool_node *variable;
    FOR_EACH_DEFINED_VARIABLE(variable)
    {
        if (!variable->alias && !DECL_EXTERNAL(variable->decl))
            push(arena, variables, variable->decl);
    }
    std::reverse(variables.items, variables.items + variables.count);
    return variables;
}

ir_value_list ir_function_variables(struct arena *arena)
{
    ir_value_list variables = {};
    unsigned index;
    tree variable;
    FOR_EACH_LOCAL_DECL(cfun, index, variable)
    {
        if (VAR_P(variable) && auto_var_in_fn_p(variable, cfun->decl))
            push(arena, variables, variable);
    }
    return variables;
}

ir_location ir_object_location(ir_value object)
{
    return DECL_SOURCE_LOCATION(object);
}

ir_function_list ir_variable_users(struct arena *arena, ir_value variable)
{
    ir_function_list users = {};
    ipa_ref *reference;
    for (unsigned i = 0; varpool_node::get(variable)->iterate_referring(i, reference); i++)
        if (cgraph_node *user = dyn_cast<cgraph_node *>(reference->referring))
            push(arena, users, user);
    return users;
}

bool ir_describe_array(ir_value object, ir_array *array)
{
    *array = {};
    array->object = object;
    array->is_read_only = TREE_READONLY(object);
    tree type = TREE_TYPE(object);
    for (; TREE_CODE(type) == ARRAY_TYPE; type = TREE_TYPE(type)) {
        tree domain = TYPE_DOMAIN(type);
        int64_t stride = int_size_in_bytes(TREE_TYPE(type));
        if (array->rank == IR_MAX_INDICES || !domain || !integer_zerop(TYPE_MIN_VALUE(domain)) ||
            int_size_in_bytes(type) <= 0 || stride <= 0 || TYPE_REVERSE_STORAGE_ORDER(type))
            return false;
        array->extents[array->rank++] = int_size_in_bytes(type) / stride;
    }
    if (array->rank == 0)
        return false;
    array->element_bytes = int_size_in_bytes(type);
    array->element_alignment = TYPE_ALIGN_UNIT(type);
    return !TREE_ADDRESSABLE(type) &&
           (array->element_bytes & (array->element_alignment - 1)) == 0 &&
           tree_int_cst_equal(DECL_SIZE_UNIT(object), TYPE_SIZE_UNIT(TREE_TYPE(object)));
}

/* Whether VALUE gives the rows of an array of TYPE one element at a time. */
static bool is_listed(tree value, tree type)
{
    if (!value || TREE_CODE(type) != ARRAY_TYPE)
        return true;
    if (TREE_CODE(value) != CONSTRUCTOR)
        return false;
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(value); i++)
        if (!is_listed(CONSTRUCTOR_ELT(value, i)->value, TREE_TYPE(type)))
            return false;
    return true;
}

static ir_exposure symbol_exposure(varpool_node *variable)
{
    tree decl = variable->decl;
    if (variable->used_from_other_partition || variable->in_other_partition)
        return IR_IS_IN_OTHER_PARTITIONS;
    if (variable->externally_visible || TREE_PUBLIC(decl))
        return IR_IS_EXPORTED;
    ipa_ref *reference;
    for (unsigned i = 0; variable->iterate_referring(i, reference); i++)
        if (!is_a<cgraph_node *>(reference->referring))
            return IR_IS_POINTED_TO_BY_DATA;
    bool is_fixed = !variable->can_remove_if_no_refs_p() || variable->no_reorder ||
                    variable->get_comdat_group() || variable->offloadable ||
                    (variable->get_section() && !variable->implicit_section) ||
                    DECL_THREAD_LOCAL_P(decl) || DECL_IN_CONSTANT_POOL(decl) ||
                    !is_listed(variable->get_constructor(), TREE_TYPE(decl));
    return is_fixed ? IR_HAS_FIXED_STORAGE : IR_IS_HIDDEN;
}

static bool is_harmless(tree attribute)
{
    for (const char *name :
         {"aligned", "deprecated", "maybe_unused", "nonstring", "unused", "visibility"})
        if (is_attribute_p(name, get_attribute_name(attribute)))
            return true;
    return false;
}

/* Some, such as noinit, choose a section only when the variable is written out. */
static bool has_binding_attribute(tree variable)
{
    for (tree attribute = DECL_ATTRIBUTES(variable); attribute; attribute = TREE_CHAIN(attribute))
        if (!is_harmless(attribute))
            return true;
    return false;
}

ir_exposure ir_variable_exposure(ir_value variable)
{
    if (is_global_var(variable))
        if (ir_exposure exposure = symbol_exposure(varpool_node::get(variable)))
            return exposure;
    bool is_fixed = TREE_THIS_VOLATILE(variable) || DECL_HAS_VALUE_EXPR_P(variable) ||
                    DECL_HARD_REGISTER(variable) || DECL_PRESERVE_P(variable) ||
                    !ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(variable))) ||
                    (flag_sanitize & (SANITIZE_ADDRESS | SANITIZE_HWADDRESS)) ||
                    has_binding_attribute(variable);
    return is_fixed ? IR_HAS_FIXED_STORAGE : IR_IS_HIDDEN;
}

tree array_in(tree operand)
{
    if (TREE_CODE(operand) == ADDR_EXPR || TREE_CODE(operand) == WITH_SIZE_EXPR)
        operand = TREE_OPERAND(operand, 0);
    tree base = get_base_address(operand);
    return base && VAR_P(base) && TREE_CODE(TREE_TYPE(base)) == ARRAY_TYPE ? base : NULL_TREE;
}

/* If BASE is ARRAY, or a row or an element of it at a constant offset, stores the subscripts that
   lead there and returns how many.  Otherwise -1. */
static int subscripts_of_base(tree base, const ir_array &array, tree *subscripts)
{
    if (DECL_P(base))
        return 0;
    if (TREE_CODE(base) != MEM_REF || REF_REVERSE_STORAGE_ORDER(base) || TREE_THIS_VOLATILE(base))
        return -1;
    tree type = TREE_TYPE(array.object);
    int64_t offset = mem_ref_offset(base).force_shwi().to_constant();
    if (offset < 0 || offset >= int_size_in_bytes(type))
        return -1;
    int count = 0;
    for (; int_size_in_bytes(type) != int_size_in_bytes(TREE_TYPE(base)) ||
           !types_compatible_p(type, TREE_TYPE(base));
         count++) {
        if (count == array.rank)
            return -1;
        type = TREE_TYPE(type);
        subscripts[count] = size_int(offset / int_size_in_bytes(type));
        offset %= int_size_in_bytes(type);
    }
    return offset == 0 ? count : -1;
}

tree *find_element(tree *reference, const ir_array &array, tree *subscripts)
{
    auto_vec<tree *, 8> path;
    for (; handled_component_p(*reference); reference = &TREE_OPERAND(*reference, 0))
        path.safe_push(reference);
    int count = subscripts_of_base(*reference, array, subscripts);
    for (; count >= 0 && count < array.rank; count++) {
        if (path.is_empty() || TREE_CODE(*path.last()) != ARRAY_REF ||
            !integer_zerop(array_ref_low_bound(*path.last())))
            return NULL;
        reference = path.pop();
        subscripts[count] = TREE_OPERAND(*reference, 1);
    }
    for (tree *rest : path)
        if (TREE_CODE(*rest) == VIEW_CONVERT_EXPR &&
            int_size_in_bytes(TREE_TYPE(*rest)) > array.element_bytes)
            return NULL;
    return count < 0 ? NULL : reference;
}

bool fills(gimple *stmt, tree object)
{
    tree start, bytes;
    if (gimple_call_builtin_p(stmt, BUILT_IN_MEMSET) && !gimple_call_lhs(stmt) &&
        TREE_CODE(gimple_call_arg(stmt, 0)) == ADDR_EXPR) {
        start = TREE_OPERAND(gimple_call_arg(stmt, 0), 0);
        bytes = gimple_call_arg(stmt, 2);
    } else if (is_gimple_assign(stmt) && gimple_assign_rhs_code(stmt) == CONSTRUCTOR &&
               CONSTRUCTOR_NELTS(gimple_assign_rhs1(stmt)) == 0) {
        start = gimple_assign_lhs(stmt);
        bytes = TYPE_SIZE_UNIT(TREE_TYPE(start));
    } else {
        return false;
    }
    poly_int64 offset;
    return get_addr_base_and_unit_offset(start, &offset) == object && known_eq(offset, 0) &&
           TREE_CODE(bytes) == INTEGER_CST && tree_int_cst_equal(bytes, DECL_SIZE_UNIT(object));
}

namespace
{

struct collector {
    struct arena *arena;
    ir_mention_list *mentions;
    gimple *stmt;
};

ir_mention_kind classify(gimple *stmt, tree *operand, const ir_array &array, tree *subscripts)
{
    if (gimple_clobber_p(stmt) && fills(stmt, array.object))
        return IR_MENTION_END;
    if (fills(stmt, array.object))
        return IR_MENTION_FILL;
    if (TREE_CODE(*operand) == ADDR_EXPR)
        return ir_stmt_kind(stmt) == IR_STMT_TRANSFER && is_gimple_call(stmt) ? IR_MENTION_BYTES
                                                                              : IR_MENTION_ADDRESS;
    if (is_a<gasm *>(stmt) ||
        (is_gimple_call(stmt) && gimple_call_return_slot_opt_p(as_a<gcall *>(stmt))))
        return IR_MENTION_ADDRESS;
    return find_element(operand, array, subscripts) ? IR_MENTION_ELEMENT : IR_MENTION_BYTES;
}

tree collect_operand(tree *operand, int *descends, void *data)
{
    collector *found = static_cast<collector *>(data);
    tree object = array_in(*operand);
    ir_array array;
    if (!object || !ir_describe_array(object, &array))
        return NULL_TREE;
    ir_mention mention = {};
    mention.stmt = found->stmt;
    mention.object = object;
    mention.kind = classify(found->stmt, operand, array, mention.subscripts);
    mention.writes = mention.kind == IR_MENTION_FILL || *operand == gimple_get_lhs(found->stmt);
    push(found->arena, *found->mentions, mention);
    *descends = false;
    return NULL_TREE;
}

} // namespace

/* A statement's target is its first operand, and is written last. */
void ir_collect_mentions(struct arena *arena, ir_block block, ir_mention_list *mentions)
{
    for (gimple *phi = ir_first_phi(block); phi; phi = ir_next_phi(phi)) {
        collector found = {arena, mentions, phi};
        for (unsigned i = 0; i < gimple_phi_num_args(phi); i++)
            walk_tree(gimple_phi_arg_def_ptr(as_a<gphi *>(phi), i), collect_operand, &found, NULL);
    }
    for (gimple *stmt = gsi_stmt(gsi_start_bb(block)); stmt; stmt = stmt->next) {
        collector found = {arena, mentions, stmt};
        for (int i = is_gimple_debug(stmt) ? -1 : int(gimple_num_ops(stmt)) - 1; i >= 0; i--)
            walk_tree(gimple_op_ptr(stmt, i), collect_operand, &found, NULL);
    }
}
