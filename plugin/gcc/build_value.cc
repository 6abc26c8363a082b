/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/build.h: values, scalar and vector. */
#include "builder.h"

ir_value ir_integer(ir_type type, int64_t value)
{
    return build_int_cst(type, value);
}

ir_value ir_zero(ir_type type)
{
    return build_zero_cst(type);
}

ir_value ir_one(ir_type type)
{
    return build_one_cst(type);
}

ir_value ir_new_variable(ir_type type)
{
    tree variable = create_tmp_reg(TYPE_MAIN_VARIANT(type));
    suppress_warning(variable);
    return variable;
}

void ir_build_assign(ir_builder *builder, ir_value variable, ir_value value)
{
    if (VECTOR_BOOLEAN_TYPE_P(TREE_TYPE(variable)))
        value = convert_mask(builder, TREE_TYPE(variable), value);
    append(builder, gimple_build_assign(variable, unshare_expr(value)));
}

ir_value ir_build_read(ir_builder *builder, ir_value variable)
{
    return append_value(builder, variable);
}

static vec<tree, va_gc> *asm_operand(const char *constraint, tree value)
{
    vec<tree, va_gc> *operands = NULL;
    tree text = build_string(strlen(constraint) + 1, constraint);
    vec_safe_push(operands, build_tree_list(build_tree_list(NULL_TREE, text), value));
    return operands;
}

ir_value ir_build_separate_copy(ir_builder *builder, ir_value value)
{
    if (TREE_CODE(value) != SSA_NAME)
        return value;
    tree copy = make_ssa_name(TREE_TYPE(value));
    gasm *stmt =
        gimple_build_asm_vec("", asm_operand("0", value), asm_operand("=r", copy), NULL, NULL);
    SSA_NAME_DEF_STMT(copy) = stmt;
    append(builder, stmt);
    if (POINTER_TYPE_P(TREE_TYPE(value)) && SSA_NAME_PTR_INFO(value))
        duplicate_ssa_name_ptr_info(copy, SSA_NAME_PTR_INFO(value));
    return copy;
}

/* Only constants and identities are folded: more would have to look at the definitions of the
   operands, which are not in SSA form yet. */
static tree try_to_fold(tree_code code, tree type, const ir_computation *computation)
{
    tree a = computation->operands[0], b = computation->operands[1];
    if (computation->count == 1 && code == NOP_EXPR &&
        useless_type_conversion_p(type, TREE_TYPE(a)))
        return a;
    if (FLOAT_TYPE_P(TREE_TYPE(a)) || FLOAT_TYPE_P(type) || computation->count == 3)
        return NULL_TREE;
    if (b && (((code == PLUS_EXPR || code == POINTER_PLUS_EXPR) && integer_zerop(b)) ||
              (code == MULT_EXPR && integer_onep(b))))
        return a;
    if (TREE_CODE(a) != INTEGER_CST || (b && TREE_CODE(b) != INTEGER_CST))
        return NULL_TREE;
    tree folded = b ? fold_binary(code, type, a, b) : fold_unary(code, type, a);
    if (!folded || TREE_CODE(folded) != INTEGER_CST)
        return NULL_TREE;
    return TREE_OVERFLOW(folded) ? drop_tree_overflow(folded) : folded;
}

static bool compares_at_size_of(tree type, tree mask)
{
    gassign *origin =
        TREE_CODE(mask) == SSA_NAME ? safe_dyn_cast<gassign *>(SSA_NAME_DEF_STMT(mask)) : NULL;
    if (origin && gimple_assign_rhs_code(origin) == BIT_NOT_EXPR)
        return compares_at_size_of(type, gimple_assign_rhs1(origin));
    return origin && TREE_CODE_CLASS(gimple_assign_rhs_code(origin)) == tcc_comparison &&
           tree_int_cst_equal(TYPE_SIZE(type), TYPE_SIZE(TREE_TYPE(gimple_assign_rhs1(origin))));
}

/* A mask in a register of its own suits lanes of any width.  But GCC 12 chooses lane by lane if it
   sees that the mask compares another width, so it gets the instruction instead. */
static bool needs_select_instruction(tree type, tree mask)
{
    return SCALAR_INT_MODE_P(TYPE_MODE(TREE_TYPE(mask))) &&
           expand_vec_cond_expr_p(type, TREE_TYPE(mask), SSA_NAME) &&
           !compares_at_size_of(type, mask);
}

ir_value ir_build_operation(ir_builder *builder, ir_type type, const ir_computation *computation)
{
    tree_code code = code_of(computation->operation);
    if (tree folded = try_to_fold(code, type, computation))
        return folded;
    tree operands[IR_MAX_OPERANDS] = {};
    for (int i = 0; i < computation->count; i++) {
        operands[i] = unshare_expr(computation->operands[i]);
        if (VECTOR_BOOLEAN_TYPE_P(TREE_TYPE(operands[i])))
            operands[i] = convert_mask(builder, ir_mask_type(type), operands[i]);
    }
    if (code == COND_EXPR && ir_value_is_vector(operands[0]))
        code = VEC_COND_EXPR;
    if (code == VEC_COND_EXPR && needs_select_instruction(type, operands[0]))
        return append_call(
            builder,
            gimple_build_call_internal(IFN_VCOND_MASK, 3, operands[0], operands[1], operands[2]),
            TYPE_MAIN_VARIANT(type));
    if (get_gimple_rhs_class(code) == GIMPLE_SINGLE_RHS)
        return append_value(builder, build1(code, type, operands[0]));
    tree result = make_ssa_name(TYPE_MAIN_VARIANT(type));
    append(builder, gimple_build_assign(result, code, operands[0], operands[1], operands[2]));
    return result;
}

ir_value ir_build_checked_product(ir_builder *builder, ir_value a, ir_value b, ir_value *overflowed)
{
    tree type = TREE_TYPE(a);
    tree pair = append_call(builder, gimple_build_call_internal(IFN_MUL_OVERFLOW, 2, a, b),
                            build_complex_type(type));
    *overflowed = operate(builder, IR_NOT_EQUAL, boolean_type_node,
                          operate(builder, IR_IMAGINARY_PART, type, pair), build_zero_cst(type));
    return operate(builder, IR_REAL_PART, type, pair);
}

ir_value ir_build_call(ir_builder *builder, ir_stmt model, const ir_value *arguments)
{
    auto_vec<tree, IR_MAX_OPERANDS> list;
    for (unsigned i = 0; i < gimple_call_num_args(model); i++)
        list.quick_push(unshare_expr(arguments[i]));
    tree type = gimple_call_lhs(model) ? TREE_TYPE(gimple_call_lhs(model)) : NULL_TREE;
    bool on_vectors = !list.is_empty() && ir_value_is_vector(list[0]);
    if (on_vectors || gimple_call_internal_p(model))
        return append_call(builder,
                           gimple_build_call_internal_vec(internal_function_of(model), list),
                           on_vectors ? TREE_TYPE(list[0]) : type);
    gcall *call = gimple_build_call_vec(gimple_call_fndecl(model), list);
    gimple_call_set_fntype(call, gimple_call_fntype(model));
    return append_call(builder, call, type);
}

ir_type ir_vector_type(ir_type element, int lanes)
{
    if (lanes == 1)
        return element;
    if (INTEGRAL_TYPE_P(element))
        element = ir_integer_type(TYPE_PRECISION(element), TYPE_UNSIGNED(element));
    return build_vector_type(TYPE_MAIN_VARIANT(element), lanes);
}

ir_type ir_mask_type(ir_type operand)
{
    if (VECTOR_BOOLEAN_TYPE_P(operand))
        return operand;
    return VECTOR_TYPE_P(operand) ? truth_type_for(operand) : boolean_type_node;
}

bool ir_value_is_vector(ir_value value)
{
    return VECTOR_TYPE_P(TREE_TYPE(value));
}

static int lane_count(tree type)
{
    return TYPE_VECTOR_SUBPARTS(type).to_constant();
}

ir_value ir_build_vector(ir_builder *builder, const ir_value *elements, int lanes)
{
    tree type = ir_vector_type(TREE_TYPE(elements[0]), lanes);
    vec<constructor_elt, va_gc> *parts = NULL;
    bool is_constant = true;
    for (int i = 0; i < lanes; i++) {
        tree element = operate(builder, IR_CONVERT, TREE_TYPE(type), elements[i]);
        is_constant &= CONSTANT_CLASS_P(element);
        CONSTRUCTOR_APPEND_ELT(parts, NULL_TREE, element);
    }
    return is_constant ? build_vector_from_ctor(type, parts)
                       : append_value(builder, build_constructor(type, parts));
}

ir_value ir_build_splat(ir_builder *builder, ir_value value, int lanes)
{
    auto_vec<tree, 64> copies;
    for (int i = 0; i < lanes; i++)
        copies.safe_push(value);
    return ir_build_vector(builder, copies.address(), lanes);
}

static tree extract_bits(ir_builder *builder, tree type, tree vector, int index)
{
    tree position = bitsize_int(index * tree_to_uhwi(TYPE_SIZE(type)));
    if (CONSTANT_CLASS_P(vector))
        vector = append_value(builder, vector);
    return append_value(builder, build3(BIT_FIELD_REF, type, vector, TYPE_SIZE(type), position));
}

ir_value ir_build_extract(ir_builder *builder, ir_value vector, int lane)
{
    return extract_bits(builder, TREE_TYPE(TREE_TYPE(vector)), vector, lane);
}

ir_value ir_build_permute(ir_builder *builder, ir_value a, ir_value b, const int *order)
{
    tree type = TREE_TYPE(a);
    tree index_type = ir_integer_type(vector_element_bits(type), true);
    auto_vec<tree, 64> indices;
    for (int i = 0; i < lane_count(type); i++)
        indices.safe_push(build_int_cst(index_type, order[i]));
    tree selector = ir_build_vector(builder, indices.address(), lane_count(type));
    return append_value(builder, build3(VEC_PERM_EXPR, type, a, b, selector));
}

/* The element type to pass through on the way from FROM to TO, or null for one step. */
static tree conversion_step(tree from, tree to)
{
    unsigned from_bits = tree_to_uhwi(TYPE_SIZE(from)), to_bits = tree_to_uhwi(TYPE_SIZE(to));
    if (INTEGRAL_TYPE_P(from) != INTEGRAL_TYPE_P(to))
        return (INTEGRAL_TYPE_P(from) ? from_bits : to_bits) < 32 ? ir_integer_type(32, false)
                                                                  : NULL_TREE;
    if (!INTEGRAL_TYPE_P(from) || (to_bits <= 2 * from_bits && from_bits <= 2 * to_bits))
        return NULL_TREE;
    return ir_integer_type(to_bits > from_bits ? 2 * from_bits : from_bits / 2,
                           TYPE_UNSIGNED(from));
}

ir_value ir_build_convert_lanes(ir_builder *builder, ir_type type, ir_value vector)
{
    tree from = TREE_TYPE(TREE_TYPE(vector)), to = TREE_TYPE(type);
    bool same_kind = INTEGRAL_TYPE_P(from) == INTEGRAL_TYPE_P(to);
    if (same_kind && TYPE_MODE(from) == TYPE_MODE(to))
        return operate(builder, IR_REINTERPRET, type, vector);
    tree_code code = same_kind ? NOP_EXPR : INTEGRAL_TYPE_P(from) ? FLOAT_EXPR : FIX_TRUNC_EXPR;
    tree_code unused;
    /* GCC 12 takes a vector's lane count for its precision, and would fold (double)(float)x to x.
     */
    bool rounds = same_kind && FLOAT_TYPE_P(to) && TYPE_PRECISION(to) < TYPE_PRECISION(from);
    if (!rounds && supportable_convert_operation(code, type, TREE_TYPE(vector), &unused))
        return operate(builder, operation_of(code), type, vector);
    if (tree step = conversion_step(from, to))
        return ir_build_convert_lanes(
            builder, type,
            ir_build_convert_lanes(builder, ir_vector_type(step, lane_count(type)), vector));
    return append_call(builder, gimple_build_call_internal(IFN_VEC_CONVERT, 1, vector), type);
}

/* A vector of integers whose comparisons give a MASK_TYPE. */
static tree integers_for_mask(tree mask_type)
{
    int lanes = lane_count(mask_type);
    for (int bits : {32, 64, 16, 8}) {
        tree candidate = ir_vector_type(ir_integer_type(bits, false), lanes);
        if (VECTOR_MODE_P(TYPE_MODE(candidate)) &&
            useless_type_conversion_p(mask_type, truth_type_for(candidate)))
            return candidate;
    }
    return ir_vector_type(ir_integer_type(vector_element_bits(mask_type), false), lanes);
}

tree convert_mask(ir_builder *builder, tree type, tree mask)
{
    if (useless_type_conversion_p(type, TREE_TYPE(mask)))
        return mask;
    tree from = integers_for_mask(TREE_TYPE(mask)), to = integers_for_mask(type);
    tree flags =
        operate(builder, IR_SELECT, from, mask, build_minus_one_cst(from), build_zero_cst(from));
    return operate(builder, IR_LESS, type, ir_build_convert_lanes(builder, to, flags),
                   build_zero_cst(to));
}

ir_value ir_build_any(ir_builder *builder, ir_value mask)
{
    tree type = integers_for_mask(TREE_TYPE(mask));
    tree flags =
        operate(builder, IR_SELECT, type, mask, build_minus_one_cst(type), build_zero_cst(type));
    for (int lanes = lane_count(type) / 2; lanes > 0; lanes /= 2) {
        tree half = ir_vector_type(TREE_TYPE(type), lanes);
        flags = operate(builder, IR_OR, half, extract_bits(builder, half, flags, 0),
                        extract_bits(builder, half, flags, 1));
    }
    return operate(builder, IR_NOT_EQUAL, boolean_type_node, flags,
                   build_zero_cst(TREE_TYPE(flags)));
}
