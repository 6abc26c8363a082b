/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/ir.h: statements, values and types. */
#include "operands.h"
#include "operation.h"

static bool is_marker(gimple *stmt)
{
    switch (gimple_code(stmt)) {
    case GIMPLE_DEBUG:
    case GIMPLE_NOP:
    case GIMPLE_PREDICT:
        return true;
    case GIMPLE_LABEL: {
        tree label = gimple_label_label(as_a<glabel *>(stmt));
        return !FORCED_LABEL(label) && !DECL_NONLOCAL(label);
    }
    default:
        return gimple_clobber_p(stmt);
    }
}

static gimple *skip_markers(gimple *stmt)
{
    while (stmt && is_marker(stmt))
        stmt = stmt->next;
    return stmt;
}

static gimple *skip_virtual_phis(gimple *phi)
{
    while (phi && virtual_operand_p(gimple_phi_result(phi)))
        phi = phi->next;
    return phi;
}

ir_stmt ir_first_stmt(ir_block block)
{
    return skip_markers(gsi_stmt(gsi_start_bb(block)));
}

ir_stmt ir_last_stmt(ir_block block)
{
    gimple_stmt_iterator at = gsi_last_bb(block);
    while (!gsi_end_p(at) && is_marker(gsi_stmt(at)))
        gsi_prev(&at);
    return gsi_stmt(at);
}

ir_stmt ir_next_stmt(ir_stmt stmt)
{
    return skip_markers(stmt->next);
}

ir_stmt ir_first_phi(ir_block block)
{
    return skip_virtual_phis(gsi_stmt(gsi_start_phis(block)));
}

ir_stmt ir_next_phi(ir_stmt phi)
{
    return skip_virtual_phis(phi->next);
}

ir_value ir_phi_argument(ir_stmt phi, ir_edge edge)
{
    return gimple_phi_arg_def(phi, edge->dest_idx);
}

/* Whether EXPRESSION takes a part of a register, or looks at it as another type. */
static bool is_register_view(tree expression)
{
    return handled_component_p(expression) && is_value(TREE_OPERAND(expression, 0));
}

static enum ir_stmt_kind assignment_kind(gimple *stmt)
{
    tree source = gimple_assign_rhs1(stmt);
    if (TREE_CODE(gimple_assign_lhs(stmt)) != SSA_NAME)
        return is_value(source) && is_gimple_reg_type(TREE_TYPE(source)) ? IR_STMT_STORE
                                                                         : IR_STMT_TRANSFER;
    if (gimple_vuse(stmt))
        return IR_STMT_LOAD;
    if (gimple_assign_rhs_code(stmt) == ADDR_EXPR)
        return IR_STMT_ADDRESS;
    return ir_stmt_computation(stmt).operation == IR_UNKNOWN ? IR_STMT_OTHER : IR_STMT_OPERATION;
}

static bool is_transfer(gimple *call)
{
    return !gimple_call_lhs(call) &&
           (copies_bytes(call) || (gimple_call_builtin_p(call, BUILT_IN_MEMSET) &&
                                   integer_zerop(gimple_call_arg(call, 1))));
}

/* GCC always turns pow(x, 2) into a product, but only later. */
static bool is_square(gimple *call)
{
    bool is_power =
        gimple_call_builtin_p(call, BUILT_IN_POW) || gimple_call_builtin_p(call, BUILT_IN_POWF);
    return is_power && ir_stmt_result(call) && TREE_CODE(gimple_call_arg(call, 1)) == REAL_CST &&
           real_equal(TREE_REAL_CST_PTR(gimple_call_arg(call, 1)), &dconst2);
}

enum ir_stmt_kind ir_stmt_kind(ir_stmt stmt)
{
    switch (gimple_code(stmt)) {
    case GIMPLE_PHI:
        return IR_STMT_PHI;
    case GIMPLE_ASSIGN:
        return assignment_kind(stmt);
    case GIMPLE_COND:
        return IR_STMT_BRANCH;
    case GIMPLE_CALL:
        if (is_square(stmt))
            return IR_STMT_OPERATION;
        return is_transfer(stmt) ? IR_STMT_TRANSFER : IR_STMT_CALL;
    case GIMPLE_SWITCH:
        return IR_STMT_SWITCH;
    case GIMPLE_ASM:
        return IR_STMT_ASM;
    default:
        return IR_STMT_OTHER;
    }
}

bool ir_stmt_is_phi(ir_stmt stmt)
{
    return is_a<gphi *>(stmt);
}

ir_block ir_stmt_block(ir_stmt stmt)
{
    return gimple_bb(stmt);
}

ir_location ir_stmt_location(ir_stmt stmt)
{
    return gimple_location(stmt);
}

ir_value ir_stmt_result(ir_stmt stmt)
{
    tree result = is_a<gphi *>(stmt) ? gimple_phi_result(stmt) : gimple_get_lhs(stmt);
    return result && TREE_CODE(result) == SSA_NAME ? result : NULL_TREE;
}

bool ir_stmt_is_volatile(ir_stmt stmt)
{
    return gimple_has_volatile_ops(stmt);
}

bool ir_stmt_may_throw(ir_stmt stmt)
{
    return stmt_could_throw_p(cfun, stmt);
}

static ir_computation call_arguments(gimple *call)
{
    ir_computation result = {};
    if (gimple_call_num_args(call) > IR_MAX_OPERANDS)
        return {IR_UNKNOWN, -1, {}};
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        result.operands[result.count++] = gimple_call_arg(call, i);
    return result;
}

ir_computation ir_stmt_computation(ir_stmt stmt)
{
    if (is_gimple_call(stmt) && is_square(stmt))
        return {IR_MULTIPLY, 2, {gimple_call_arg(stmt, 0), gimple_call_arg(stmt, 0)}};
    if (is_gimple_call(stmt))
        return call_arguments(stmt);
    if (is_a<gcond *>(stmt))
        return {operation_of(gimple_cond_code(stmt)),
                2,
                {gimple_cond_lhs(stmt), gimple_cond_rhs(stmt)}};
    if (is_a<gswitch *>(stmt))
        return {IR_UNKNOWN, 1, {gimple_switch_index(as_a<gswitch *>(stmt))}};
    tree first = gimple_assign_rhs1(stmt);
    if (gimple_assign_single_p(stmt)) {
        if (is_value(first))
            return {IR_COPY, 1, {first}};
        if (is_register_view(first))
            return {operation_of(TREE_CODE(first)), 1, {TREE_OPERAND(first, 0)}};
        return {};
    }
    ir_computation result = {operation_of(gimple_assign_rhs_code(stmt)), 0, {}};
    for (unsigned i = 1; i < gimple_num_ops(stmt); i++)
        result.operands[result.count++] = gimple_op(stmt, i);
    return result;
}

bool ir_embedded_comparison(ir_value condition, ir_computation *comparison)
{
    if (!COMPARISON_CLASS_P(condition))
        return false;
    *comparison = {operation_of(TREE_CODE(condition)),
                   2,
                   {TREE_OPERAND(condition, 0), TREE_OPERAND(condition, 1)}};
    return true;
}

int ir_switch_case_count(ir_stmt stmt)
{
    return gimple_switch_num_labels(as_a<gswitch *>(stmt));
}

ir_case ir_switch_case(ir_stmt stmt, int index)
{
    gswitch *choice = as_a<gswitch *>(stmt);
    edge taken = gimple_switch_edge(cfun, choice, index);
    if (index == 0)
        return {NULL_TREE, NULL_TREE, taken};
    tree label = gimple_switch_label(choice, index), type = TREE_TYPE(gimple_switch_index(choice));
    tree high = CASE_HIGH(label) ? CASE_HIGH(label) : CASE_LOW(label);
    return {fold_convert(type, CASE_LOW(label)), fold_convert(type, high), taken};
}

bool ir_operation_may_trap(ir_operation operation, ir_type operand_type, ir_value divisor)
{
    if (operation == IR_COPY || (operation >= IR_COMPLEX && operation <= IR_SELECT))
        return false;
    return operation_could_trap_p(code_of(operation), FLOAT_TYPE_P(operand_type), false, divisor) ||
           (divisor && integer_minus_onep(divisor) && ir_is_division(operation));
}

static bool has_only_scalar_operands(gimple *call)
{
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (!is_value(gimple_call_arg(call, i)))
            return false;
    return !gimple_call_chain(call) && (!gimple_call_lhs(call) || ir_stmt_result(call));
}

static bool has_only_numeric_arguments(gimple *call)
{
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (POINTER_TYPE_P(TREE_TYPE(gimple_call_arg(call, i))))
            return false;
    return true;
}

static enum ir_call_effect builtin_effect(gimple *call)
{
    switch (gimple_call_combined_fn(call)) {
    case CFN_BUILT_IN_MALLOC:
    case CFN_BUILT_IN_ALLOCA:
    case CFN_BUILT_IN_ALLOCA_WITH_ALIGN:
        return IR_CALL_ALLOCATES;
    case CFN_BUILT_IN_FREE:
        return IR_CALL_FREES;
    case CFN_BUILT_IN_SQRT:
    case CFN_BUILT_IN_SQRTF:
    case CFN_BUILT_IN_SQRTL:
        return IR_CALL_SETS_DOMAIN;
    case CFN_BUILT_IN_EXP:
    case CFN_BUILT_IN_EXPF:
    case CFN_BUILT_IN_EXP2:
    case CFN_BUILT_IN_EXP2F:
    case CFN_BUILT_IN_HYPOT:
    case CFN_BUILT_IN_HYPOTF:
        return IR_CALL_SETS_RANGE;
    default:
        break;
    }
    attr_fnspec spec = gimple_call_fnspec(as_a<gcall *>(call));
    bool only_errno = spec.known_p() && !spec.global_memory_written_p() &&
                      (!spec.global_memory_read_p() || flag_rounding_math) &&
                      spec.errno_maybe_written_p() && has_only_numeric_arguments(call);
    bool is_real = SCALAR_FLOAT_TYPE_P(gimple_call_return_type(as_a<gcall *>(call)));
    return only_errno && is_real ? IR_CALL_SETS_ERRNO : IR_CALL_UNKNOWN;
}

enum ir_call_effect ir_call_effect(ir_stmt call)
{
    if (!has_only_scalar_operands(call))
        return IR_CALL_UNKNOWN;
    int flags = gimple_call_flags(call);
    bool is_constant = (flags & ECF_CONST) && !(flags & ECF_LOOPING_CONST_OR_PURE);
    if (gimple_call_internal_p(call))
        return is_constant && direct_internal_fn_p(gimple_call_internal_fn(call)) ? IR_CALL_CONSTANT
                                                                                  : IR_CALL_UNKNOWN;
    if (is_constant && gimple_call_fndecl(call) && has_only_numeric_arguments(call))
        return IR_CALL_CONSTANT;
    return gimple_call_builtin_p(call, BUILT_IN_NORMAL) ? builtin_effect(call) : IR_CALL_UNKNOWN;
}

bool ir_call_is_speculable(ir_stmt call)
{
    return !flag_trapping_math && internal_function_of(call) != IFN_LAST;
}

bool ir_call_is_of_library(ir_stmt call)
{
    tree callee = gimple_call_fndecl(call);
    return !callee || fndecl_built_in_p(callee) || DECL_IN_SYSTEM_HEADER(callee) ||
           (DECL_NAME(callee) && IDENTIFIER_POINTER(DECL_NAME(callee))[0] == '_');
}

const char *ir_call_name(ir_stmt call)
{
    if (gimple_call_internal_p(call))
        return internal_fn_name(gimple_call_internal_fn(call));
    tree callee = gimple_call_fndecl(call);
    return callee && DECL_NAME(callee) ? IDENTIFIER_POINTER(DECL_NAME(callee)) : NULL;
}

ir_type ir_value_type(ir_value value)
{
    return TREE_TYPE(value);
}

ir_stmt ir_value_definition(ir_value value)
{
    if (TREE_CODE(value) != SSA_NAME || SSA_NAME_IS_DEFAULT_DEF(value))
        return NULL;
    return SSA_NAME_DEF_STMT(value);
}

bool ir_value_as_integer(ir_value value, int64_t *integer)
{
    if (TREE_CODE(value) != INTEGER_CST || TYPE_PRECISION(TREE_TYPE(value)) > 64)
        return false;
    *integer = wi::to_widest(value).to_shwi();
    return true;
}

bool ir_value_as_byte_pattern(ir_value value, int *byte)
{
    unsigned char bytes[32];
    int size = CONSTANT_CLASS_P(value) ? native_encode_expr(value, bytes, sizeof bytes) : 0;
    if (size == 0 || size != int_size_in_bytes(TREE_TYPE(value)))
        return false;
    *byte = bytes[0];
    return memcmp(bytes, bytes + 1, size - 1) == 0;
}

bool ir_value_is_constant(ir_value value)
{
    return CONSTANT_CLASS_P(value);
}

bool ir_values_match(ir_value a, ir_value b)
{
    return operand_equal_p(a, b, OEP_BITWISE);
}

bool ir_value_is_undefined(ir_value value)
{
    return TREE_CODE(value) == SSA_NAME && ssa_undefined_value_p(value, false);
}

bool ir_value_is_pinned(ir_value value)
{
    return TREE_CODE(value) == SSA_NAME && SSA_NAME_OCCURS_IN_ABNORMAL_PHI(value);
}

const char *ir_value_name(ir_value value)
{
    tree name = TREE_CODE(value) == SSA_NAME ? SSA_NAME_IDENTIFIER(value)
                : DECL_P(value)              ? DECL_NAME(value)
                                             : NULL_TREE;
    return name ? IDENTIFIER_POINTER(name) : NULL;
}

const char *ir_value_text(struct arena *arena, ir_value value)
{
    pretty_printer printer;
    dump_generic_node(&printer, value, 0, TDF_NOUID, false);
    return arena_format(arena, "%s", pp_formatted_text(&printer));
}

bool ir_any_use(ir_value name, bool (*test)(ir_stmt user, void *data), void *data)
{
    imm_use_iterator uses;
    use_operand_p use;
    FOR_EACH_IMM_USE_FAST(use, uses, name)
    {
        if (!is_marker(USE_STMT(use)) && test(USE_STMT(use), data))
            return true;
    }
    return false;
}

enum ir_type_kind ir_type_kind(ir_type type)
{
    if (INTEGRAL_TYPE_P(type) && TREE_CODE(type) == BOOLEAN_TYPE)
        return TYPE_PRECISION(type) == 1 ? IR_BOOLEAN : IR_OTHER_TYPE;
    if (INTEGRAL_TYPE_P(type))
        return type_has_mode_precision_p(type) ? IR_INTEGER : IR_OTHER_TYPE;
    if (POINTER_TYPE_P(type))
        return ADDR_SPACE_GENERIC_P(TYPE_ADDR_SPACE(TREE_TYPE(type))) ? IR_POINTER : IR_OTHER_TYPE;
    if (SCALAR_FLOAT_TYPE_P(type))
        return DECIMAL_FLOAT_TYPE_P(type) ? IR_OTHER_TYPE : IR_REAL;
    return COMPLEX_FLOAT_TYPE_P(type) ? IR_COMPLEX_NUMBER : IR_OTHER_TYPE;
}

int ir_type_size(ir_type type)
{
    return int_size_in_bytes(type);
}

int ir_type_precision(ir_type type)
{
    return TYPE_PRECISION(type);
}

bool ir_type_is_unsigned(ir_type type)
{
    return TYPE_UNSIGNED(type);
}

bool ir_type_overflow_is_undefined(ir_type type)
{
    return INTEGRAL_TYPE_P(type) && TYPE_OVERFLOW_UNDEFINED(type);
}

bool ir_type_overflow_traps(ir_type type)
{
    return INTEGRAL_TYPE_P(type) && TYPE_OVERFLOW_TRAPS(type);
}

bool ir_types_match(ir_type a, ir_type b)
{
    return types_compatible_p(a, b);
}

bool ir_type_includes(ir_type wide, ir_type narrow)
{
    int spare = TYPE_PRECISION(wide) - TYPE_PRECISION(narrow);
    return ir_type_kind(narrow) == IR_INTEGER &&
           (TYPE_UNSIGNED(narrow) == TYPE_UNSIGNED(wide) ? spare >= 0
                                                         : TYPE_UNSIGNED(narrow) && spare > 0);
}

ir_type ir_type_part(ir_type type)
{
    return TREE_TYPE(type);
}

ir_type ir_integer_type(int precision, bool is_unsigned)
{
    return build_nonstandard_integer_type(precision, is_unsigned);
}

ir_type ir_boolean_type(void)
{
    return boolean_type_node;
}

ir_type ir_double_type(void)
{
    return double_type_node;
}

ir_type ir_pointer_type(void)
{
    return ptr_type_node;
}

ir_type ir_offset_type(void)
{
    return sizetype;
}
