/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/expression.h: expressions and places. */
#include "place.h"

/* Sums of a few offsets of this size cannot overflow. */
static const int offset_precision = 56;

static bool add_operand(ir_expression *expression, tree operand)
{
    if (expression->count == IR_MAX_EXPRESSION_OPERANDS || !is_value(operand))
        return false;
    expression->operands[expression->count++] = operand;
    return true;
}

/* An integer constant as it counts in an address. */
static offset_int displacement(tree constant)
{
    return wi::sext(wi::to_offset(constant), TYPE_PRECISION(sizetype));
}

static bool add_offset(ir_expression *place, const offset_int &bits)
{
    offset_int sum = bits + place->offset;
    if (wi::min_precision(sum, SIGNED) > offset_precision)
        return false;
    place->offset = sum.to_shwi();
    return true;
}

static bool add_scaled(ir_expression *place, tree index, const offset_int &stride)
{
    return TREE_CODE(index) == INTEGER_CST &&
           add_offset(place, displacement(index) * stride * BITS_PER_UNIT);
}

static bool add_index(ir_expression *place, tree index, tree stride)
{
    if (TREE_CODE(stride) != INTEGER_CST)
        return false;
    return add_scaled(place, index, displacement(stride)) ||
           (add_operand(place, index) && add_operand(place, fold_convert(sizetype, stride)));
}

static bool add_element(ir_expression *place, tree reference)
{
    tree stride = TYPE_SIZE_UNIT(TREE_TYPE(reference));
    return stride && !TREE_OPERAND(reference, 3) &&
           add_index(place, TREE_OPERAND(reference, 1), stride) &&
           add_scaled(place, array_ref_low_bound(reference), -displacement(stride));
}

static bool add_bits(ir_expression *place, tree bits)
{
    return TREE_CODE(bits) == INTEGER_CST && add_offset(place, wi::to_offset(bits));
}

static bool add_component(ir_expression *place, tree reference)
{
    switch (TREE_CODE(reference)) {
    case COMPONENT_REF: {
        tree field = TREE_OPERAND(reference, 1);
        return !TREE_OPERAND(reference, 2) && DECL_FIELD_OFFSET(field) &&
               add_scaled(place, DECL_FIELD_OFFSET(field), 1) &&
               add_bits(place, DECL_FIELD_BIT_OFFSET(field));
    }
    case ARRAY_REF:
        return add_element(place, reference);
    case BIT_FIELD_REF:
        return add_bits(place, TREE_OPERAND(reference, 2));
    case IMAGPART_EXPR:
        return add_bits(place, TYPE_SIZE(TREE_TYPE(reference)));
    case REALPART_EXPR:
    case VIEW_CONVERT_EXPR:
        return !storage_order_barrier_p(reference);
    default:
        return false;
    }
}

static bool add_target_indices(ir_expression *place, tree reference)
{
    tree step = TMR_STEP(reference) ? TMR_STEP(reference) : size_one_node;
    return (!TMR_INDEX(reference) || add_index(place, TMR_INDEX(reference), step)) &&
           (!TMR_INDEX2(reference) || add_index(place, TMR_INDEX2(reference), size_one_node));
}

static bool add_reference(ir_expression *place, tree reference);

static bool add_pointer(ir_expression *place, tree pointer)
{
    if (TREE_CODE(pointer) == ADDR_EXPR)
        return add_reference(place, TREE_OPERAND(pointer, 0));
    place->operands[0] = pointer;
    return POINTER_TYPE_P(TREE_TYPE(pointer));
}

static bool add_reference(ir_expression *place, tree reference)
{
    for (; handled_component_p(reference); reference = TREE_OPERAND(reference, 0))
        if (!add_component(place, reference))
            return false;
    if (!ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(reference))))
        return false;
    if (TREE_CODE(reference) == TARGET_MEM_REF && !add_target_indices(place, reference))
        return false;
    if (TREE_CODE(reference) == MEM_REF || TREE_CODE(reference) == TARGET_MEM_REF)
        return add_scaled(place, TREE_OPERAND(reference, 1), 1) &&
               add_pointer(place, TREE_OPERAND(reference, 0));
    place->operands[0] = reference;
    return TREE_CODE(reference) == STRING_CST ||
           (DECL_P(reference) && !(VAR_P(reference) && DECL_HARD_REGISTER(reference)));
}

static void begin_place(ir_expression *place, tree type)
{
    *place = {};
    place->code = MEM_REF;
    place->type = type;
    place->count = 1;
}

static bool set_size(ir_expression *place, tree size, int unit)
{
    if (!size || TREE_CODE(size) != INTEGER_CST ||
        wi::min_precision(wi::to_offset(size), UNSIGNED) > offset_precision)
        return false;
    place->size = tree_to_shwi(size) * unit;
    return true;
}

bool describe_place(ir_expression *place, tree reference)
{
    begin_place(place, TREE_TYPE(reference));
    tree size = TREE_CODE(reference) == COMPONENT_REF   ? DECL_SIZE(TREE_OPERAND(reference, 1))
                : TREE_CODE(reference) == BIT_FIELD_REF ? TREE_OPERAND(reference, 1)
                                                        : TYPE_SIZE(place->type);
    return !reverse_storage_order_for_component_p(reference) &&
           !(TREE_CODE(reference) == MEM_REF && REF_REVERSE_STORAGE_ORDER(reference)) &&
           set_size(place, size, 1) && add_reference(place, reference);
}

bool describe_bytes(ir_expression *place, tree pointer, tree bytes)
{
    begin_place(place, NULL_TREE);
    return set_size(place, bytes, BITS_PER_UNIT) && add_pointer(place, pointer);
}

/* The addresses of a struct and of its first member are kept apart, because the sizes of objects
   are judged by them. */
static bool describe_address(ir_expression *expression, tree address)
{
    tree reference = TREE_OPERAND(address, 0), part = reference;
    begin_place(expression, TREE_TYPE(address));
    expression->code = ADDR_EXPR;
    while (handled_component_p(part) && TREE_CODE(part) != COMPONENT_REF)
        part = TREE_OPERAND(part, 0);
    expression->detail = TREE_CODE(part) == COMPONENT_REF ? TREE_OPERAND(part, 1) : NULL_TREE;
    return add_reference(expression, reference);
}

static bool describe_vector(ir_expression *expression, tree constructor)
{
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(constructor); i++)
        if (!add_operand(expression, CONSTRUCTOR_ELT(constructor, i)->value))
            return false;
    return true;
}

/* SOURCE is a vector of values, or a view of a value or of a part of it. */
static bool describe_single(ir_expression *expression, tree source)
{
    if (TREE_CODE(source) == CONSTRUCTOR)
        return describe_vector(expression, source);
    if (!handled_component_p(source) || TREE_CODE(source) == COMPONENT_REF)
        return false;
    for (int i = 0; i < TREE_OPERAND_LENGTH(source); i++)
        if (!TREE_OPERAND(source, i) || !add_operand(expression, TREE_OPERAND(source, i)))
            return false;
    return true;
}

static bool describe_operation(ir_expression *expression, gimple *stmt)
{
    tree first = gimple_assign_rhs1(stmt);
    unsigned next = 1;
    if (COMPARISON_CLASS_P(first)) {
        expression->offset = TREE_CODE(first);
        add_operand(expression, TREE_OPERAND(first, 0));
        add_operand(expression, TREE_OPERAND(first, 1));
        next++;
    }
    for (; next < gimple_num_ops(stmt); next++)
        if (!add_operand(expression, gimple_op(stmt, next)))
            return false;
    return true;
}

static bool describe_assignment(ir_expression *expression, gimple *stmt)
{
    tree source = gimple_assign_rhs1(stmt);
    tree_code code = gimple_assign_rhs_code(stmt);
    if (gimple_vuse(stmt))
        return describe_place(expression, source);
    if (code == ADDR_EXPR)
        return !is_value(source) && describe_address(expression, source);
    expression->code = CONVERT_EXPR_CODE_P(code) ? NOP_EXPR : code;
    return gimple_assign_single_p(stmt) ? describe_single(expression, source)
                                        : describe_operation(expression, stmt);
}

static bool describe_call(ir_expression *expression, gcall *call)
{
    if (!(gimple_call_flags(call) & (ECF_CONST | ECF_PURE)) || gimple_vdef(call) ||
        gimple_call_chain(call))
        return false;
    expression->code = CALL_EXPR;
    if (gimple_call_internal_p(call)) {
        expression->offset = gimple_call_internal_fn(call);
        /* Each of these stands for a variable of its own. */
        if (strcmp(ir_call_name(call), "DEFERRED_INIT") == 0)
            return false;
    } else if (!add_operand(expression, gimple_call_fn(call))) {
        return false;
    }
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (!add_operand(expression, gimple_call_arg(call, i)))
            return false;
    return true;
}

bool ir_stmt_expression(ir_stmt stmt, ir_expression *expression)
{
    tree result = ir_stmt_result(stmt);
    /* What can throw has no result along its exception edge, though it dominates the handler. */
    if (!result || is_a<gphi *>(stmt) || gimple_has_volatile_ops(stmt) || stmt_ends_bb_p(stmt) ||
        ir_stmt_depends_on_rounding(stmt))
        return false;
    *expression = {};
    bool is_described = is_gimple_call(stmt) ? describe_call(expression, as_a<gcall *>(stmt))
                                             : describe_assignment(expression, stmt);
    expression->type = TREE_TYPE(result);
    expression->memory = gimple_vuse(stmt);
    return is_described;
}

static void normalize_place(ir_expression *place)
{
    ir_expression plain = *place;
    plain.count = 1;
    if (TREE_CODE(plain.operands[0]) == ADDR_EXPR && !add_pointer(&plain, plain.operands[0]))
        return;
    for (int i = 1; i < place->count; i += 2)
        if (!add_index(&plain, place->operands[i], place->operands[i + 1]))
            return;
    *place = plain;
}

void ir_expression_normalize(ir_expression *expression)
{
    tree_code code = tree_code(expression->code);
    tree *operands = expression->operands;
    if (code == MEM_REF || code == ADDR_EXPR) {
        normalize_place(expression);
        return;
    }
    bool compares = TREE_CODE_CLASS(code) == tcc_comparison;
    if ((compares || commutative_tree_code(code)) &&
        tree_swap_operands_p(operands[0], operands[1])) {
        std::swap(operands[0], operands[1]);
        expression->code = compares ? swap_tree_comparison(code) : code;
    }
}

static unsigned operand_hash(tree operand)
{
    if (TREE_CODE(operand) == SSA_NAME)
        return SSA_NAME_VERSION(operand);
    if (TREE_CODE(operand) == INTEGER_CST)
        return ~TREE_INT_CST_LOW(operand);
    return iterative_hash_expr(operand, 0);
}

unsigned ir_expression_hash(const ir_expression *expression)
{
    const uint64_t odd = 0x9e3779b97f4a7c15;
    uint64_t hash = (expression->code * odd + expression->offset) * odd + expression->size;
    for (int i = 0; i < expression->count; i++)
        hash = hash * odd + operand_hash(expression->operands[i]);
    if (expression->memory)
        hash = hash * odd + SSA_NAME_VERSION(expression->memory);
    return hash * odd >> 32;
}

bool ir_operands_match(ir_value a, ir_value b)
{
    return a == b || (TREE_CODE(a) == TREE_CODE(b) && TREE_CODE(a) != SSA_NAME &&
                      types_compatible_p(TREE_TYPE(a), TREE_TYPE(b)) && operand_equal_p(a, b, 0));
}

bool ir_expressions_match(const ir_expression *a, const ir_expression *b)
{
    if (a->code != b->code || a->offset != b->offset || a->size != b->size ||
        a->count != b->count || a->memory != b->memory || a->detail != b->detail)
        return false;
    for (int i = 0; i < a->count; i++)
        if (!ir_operands_match(a->operands[i], b->operands[i]))
            return false;
    return a->type == b->type || (a->type && b->type && types_compatible_p(a->type, b->type));
}

bool ir_expression_is_place(const ir_expression *expression)
{
    return expression->code == MEM_REF;
}

ir_value ir_copy_source(ir_stmt stmt)
{
    if (!gimple_assign_single_p(stmt) || !ir_stmt_result(stmt))
        return NULL_TREE;
    return is_value(gimple_assign_rhs1(stmt)) ? gimple_assign_rhs1(stmt) : NULL_TREE;
}

ir_value ir_pointer_origin(ir_value pointer, int64_t *offset)
{
    gimple *stmt = ir_value_definition(pointer);
    if (!stmt || !is_gimple_assign(stmt))
        return NULL_TREE;
    tree_code code = gimple_assign_rhs_code(stmt);
    ir_expression place;
    begin_place(&place, NULL_TREE);
    bool is_known = code == ADDR_EXPR ||
                    (code == POINTER_PLUS_EXPR && add_scaled(&place, gimple_assign_rhs2(stmt), 1));
    if (!is_known || !add_pointer(&place, gimple_assign_rhs1(stmt)) || place.count > 1)
        return NULL_TREE;
    *offset = place.offset;
    return TREE_CODE(place.operands[0]) == SSA_NAME ? place.operands[0] : NULL_TREE;
}
