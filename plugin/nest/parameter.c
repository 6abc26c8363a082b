/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parameters: the values that stay the same throughout the region.  The guard computes those
   that the model comes to use, in the order in which they were made. */
#include "lift.h"

#include <stdlib.h>

enum { MAX_COEFFICIENT_SUM = 1 << 16, MAX_OPERATION_DEPTH = 6 };

static bool same_operand(polynomial a, polynomial b)
{
    return a == b || polynomial_equal(a, b);
}

static bool same_definition(const struct variable *a, const struct variable *b)
{
    bool is_of_rows = a->kind == VARIABLE_ROW || a->source == FROM_ROW_LENGTH;
    return a->kind == b->kind && (!is_of_rows || a->site == b->site) && a->source == b->source &&
           a->value == b->value && a->operation == b->operation &&
           same_operand(a->operands[0], b->operands[0]) &&
           same_operand(a->operands[1], b->operands[1]) && ir_types_match(a->type, b->type) &&
           a->operand_types[0] == b->operand_types[0] && a->operand_types[1] == b->operand_types[1];
}

static int depth_of(const struct lift *lift, polynomial value)
{
    int depth = 0;
    if (value)
        each_term (term, value)
            for (int i = 0; i < term->degree; i++) {
                int own = nest_variable(lift->nest, term->factors[i])->depth;
                depth = own > depth ? own : depth;
            }
    return depth;
}

/* An unsigned 64-bit parameter is read as a signed one, so it alone is not exact. */
struct evolution lift_intern(struct lift *lift, struct variable wanted, const struct need *needs)
{
    struct nest *nest = lift->nest;
    int id = 0;
    while (id < nest->variables.count && !same_definition(nest_variable(nest, id), &wanted))
        id++;
    if (id == nest->variables.count) {
        int a = depth_of(lift, wanted.operands[0]), b = depth_of(lift, wanted.operands[1]);
        wanted.depth = (a > b ? a : b) + (wanted.source == FROM_OPERATION);
        nest_add_variable(nest, wanted);
        pointer_map_put(lift->arena, &lift->variable_needs, nest_variable(nest, id), (void *)needs);
    }
    bool exact = wanted.kind != VARIABLE_PARAMETER || ir_type_precision(wanted.type) < 64 ||
                 !ir_type_is_unsigned(wanted.type);
    return (struct evolution){polynomial_variable(lift->arena, id), exact, needs};
}

static struct variable variable_for(struct lift *lift, ir_value value, enum variable_source source)
{
    ir_type type = ir_value_type(value);
    bool is_pointer = ir_type_kind(type) == IR_POINTER;
    return (struct variable){.kind = is_pointer ? VARIABLE_POINTER : VARIABLE_PARAMETER,
                             .source = source,
                             .name = lift_describe(lift, value),
                             .type = type};
}

static bool may_be_undefined(ir_value value, int depth)
{
    ir_stmt phi = ir_value_definition(value);
    if (!phi || ir_stmt_kind(phi) != IR_STMT_PHI || depth == 0)
        return ir_value_is_undefined(value);
    ir_block block = ir_stmt_block(phi);
    for (int i = 0; i < ir_block_predecessor_count(block) && i < 8; i++)
        if (may_be_undefined(ir_phi_argument(phi, ir_block_predecessor(block, i)), depth - 1))
            return true;
    return false;
}

struct evolution lift_outside_value(struct lift *lift, ir_value value)
{
    /* The guard would branch on it, where the source may never look at it. */
    if (may_be_undefined(value, 3) || ir_value_is_pinned(value))
        return (struct evolution){0};
    struct variable variable = variable_for(lift, value, FROM_VALUE);
    variable.value = value;
    return lift_intern(lift, variable, NULL);
}

polynomial lift_object_address(struct lift *lift, ir_value object)
{
    struct variable variable = {.kind = VARIABLE_POINTER,
                                .source = FROM_OBJECT,
                                .name = lift_describe(lift, object),
                                .type = ir_pointer_type(),
                                .value = object};
    return lift_intern(lift, variable, NULL).value;
}

static bool is_safe_to_hoist(const struct ir_computation *computation)
{
    int64_t right = 0;
    bool right_is_known =
        computation->count == 2 && ir_value_as_integer(computation->operands[1], &right);
    switch (computation->operation) {
    case IR_DIVIDE:
    case IR_EXACT_DIVIDE:
    case IR_REMAINDER:
        return right_is_known && right != 0 && right != -1;
    case IR_MIN:
    case IR_MAX:
    case IR_AND:
    case IR_OR:
    case IR_XOR:
    case IR_SHIFT_LEFT:
    case IR_SHIFT_RIGHT:
    case IR_CONVERT:
        return true;
    default:
        return false;
    }
}

struct evolution lift_invariant_operation(struct lift *lift, ir_stmt stmt,
                                          const struct evolution *operands)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    struct variable variable = variable_for(lift, ir_stmt_result(stmt), FROM_OPERATION);
    const struct need *needs = NULL;
    if (!is_safe_to_hoist(&computation) || variable.kind != VARIABLE_PARAMETER)
        return (struct evolution){0};
    variable.operation = computation.operation;
    for (int i = 0; i < computation.count; i++) {
        if (!lift_is_invariant(lift, operands[i].value) ||
            depth_of(lift, operands[i].value) >= MAX_OPERATION_DEPTH)
            return (struct evolution){0};
        variable.operands[i] = operands[i].value;
        variable.operand_types[i] = ir_value_type(computation.operands[i]);
        needs = lift_both_needs(lift, needs, operands[i].needs);
    }
    return lift_intern(lift, variable, needs);
}

struct evolution lift_loaded_value(struct lift *lift, ir_stmt load, const struct site *site)
{
    struct ir_reference reference;
    if (!ir_stmt_reference(load, &reference))
        return (struct evolution){0};
    struct evolution address = lift_address(lift, &reference, site);
    struct variable variable = variable_for(lift, ir_stmt_result(load), FROM_LOAD);
    struct local local = lift_local(lift, address.value);
    if (local.only_value)
        return lift_evolution(lift, local.only_value, site);
    if (!address.value || local.scalar || lift_has_kind(lift, address.value, VARIABLE_RECURRENCE) ||
        lift_has_kind(lift, address.value, VARIABLE_ROW))
        return (struct evolution){0};
    if (!lift_is_invariant(lift, address.value)) {
        if (variable.kind != VARIABLE_POINTER)
            return (struct evolution){0};
        variable.kind = VARIABLE_ROW;
    }
    variable.operands[0] = address.value;
    variable.cell = reference.cell;
    variable.site = site;
    variable.always_safe = variable.kind != VARIABLE_ROW && ir_load_is_always_safe(load);
    variable.position = lift_position(lift, load);
    struct evolution loaded = lift_intern(lift, variable, address.needs);
    /* Of two equal loads, one may alias more than the other. */
    struct variable *known = nest_variable(lift->nest, loaded.value->terms[0].factors[0]);
    if (known->cell.alias_type != reference.cell.alias_type)
        known->cell.alias_type = NULL;
    return loaded;
}

static struct evolution invariant_operand(struct lift *lift, ir_value value,
                                          const struct site *site)
{
    enum ir_type_kind kind = ir_type_kind(ir_value_type(value));
    if (kind == IR_INTEGER || kind == IR_POINTER)
        return lift_evolution(lift, value, site);
    const struct lift_block *block = lift_defining_block(lift, value);
    if (kind != IR_REAL && kind != IR_BOOLEAN)
        return (struct evolution){0};
    if (!block)
        return lift_outside_value(lift, value);
    ir_stmt load = ir_value_definition(value);
    return ir_stmt_kind(load) == IR_STMT_LOAD ? lift_loaded_value(lift, load, &block->site)
                                              : (struct evolution){0};
}

struct evolution lift_invariant_test(struct lift *lift, const struct ir_computation *test,
                                     const struct site *site)
{
    struct variable flag = {.kind = VARIABLE_PARAMETER,
                            .source = FROM_OPERATION,
                            .name = lift_describe(lift, test->operands[0]),
                            .type = ir_boolean_type(),
                            .operation = test->operation};
    const struct need *needs = NULL;
    if (site->conditional &&
        ir_operation_may_trap(test->operation, ir_value_type(test->operands[0]), NULL))
        return (struct evolution){0};
    for (int i = 0; i < 2; i++) {
        struct evolution operand = invariant_operand(lift, test->operands[i], site);
        if (!lift_is_invariant(lift, operand.value))
            return (struct evolution){0};
        flag.operands[i] = operand.value;
        flag.operand_types[i] = ir_value_type(test->operands[i]);
        needs = lift_both_needs(lift, needs, operand.needs);
    }
    return lift_intern(lift, flag, needs);
}

polynomial lift_as_parameter(struct lift *lift, polynomial value)
{
    int64_t divisor = 0;
    bool grows = false;
    each_term (term, value) {
        divisor = greatest_common_divisor(divisor, term->coefficient);
        grows |= term->degree > 0 && term->coefficient > 0;
    }
    if (divisor == 0)
        return value;
    /* A stride is assumed to be positive, as w - k + 1 is, and -n - 1 is not. */
    divisor = grows ? divisor : -divisor;
    polynomial reduced = polynomial_constant(lift->arena, 0);
    each_term (term, value) {
        struct monomial part = *term;
        part.coefficient /= divisor;
        reduced = polynomial_add_scaled(lift->arena, reduced, 1,
                                        polynomial_of_monomial(lift->arena, part));
    }
    struct variable variable = {.kind = VARIABLE_PARAMETER,
                                .source = FROM_POLYNOMIAL,
                                .type = ir_integer_type(64, false),
                                .operands = {reduced}};
    return polynomial_scale(lift->arena, lift_intern(lift, variable, NULL).value, divisor);
}

static polynomial wide_operation(struct lift *lift, enum ir_operation operation, polynomial a,
                                 polynomial b)
{
    ir_type wide = ir_integer_type(64, false);
    struct variable variable = {.kind = VARIABLE_PARAMETER,
                                .source = FROM_OPERATION,
                                .type = wide,
                                .operation = operation,
                                .operands = {a, b},
                                .operand_types = {wide, wide}};
    return lift_intern(lift, variable, NULL).value;
}

struct evolution lift_exact_quotient(struct lift *lift, polynomial value, polynomial divisor)
{
    struct need need = {.maximum = INT64_MAX, .site = &lift->end, .subject = "the loop's end"};
    polynomial safe_divisor = divisor;
    int64_t known = 0;
    if (!polynomial_is_constant(divisor, &known)) {
        safe_divisor = wide_operation(lift, IR_MAX, divisor, polynomial_constant(lift->arena, 1));
        need.value = polynomial_offset(lift->arena, divisor, -1);
        need.needs[0] = lift_new_need(lift, need);
    }
    need.value = wide_operation(lift, IR_REMAINDER, value, safe_divisor);
    need.maximum = 0;
    return (struct evolution){wide_operation(lift, IR_DIVIDE, value, safe_divisor), true,
                              lift_new_need(lift, need)};
}

static bool monomial_has_kind(const struct lift *lift, const struct monomial *term,
                              enum variable_kind kind)
{
    for (int i = 0; i < term->degree; i++)
        if (nest_variable(lift->nest, term->factors[i])->kind == kind)
            return true;
    return false;
}

bool lift_has_kind(const struct lift *lift, polynomial value, enum variable_kind kind)
{
    each_term (term, value)
        if (monomial_has_kind(lift, term, kind))
            return true;
    return false;
}

bool lift_is_invariant(const struct lift *lift, polynomial value)
{
    return value && !lift_has_kind(lift, value, VARIABLE_COUNTER) &&
           !lift_has_kind(lift, value, VARIABLE_ROW) &&
           !lift_has_kind(lift, value, VARIABLE_RECURRENCE);
}

bool lift_is_known_before(struct lift *lift, const polyhedron *set, int id)
{
    vec_each (constraint, set)
        each_term (term, constraint)
            if (term->variable >= id && !nest_is_counter(lift->nest, term->variable))
                return false;
    return true;
}

bool lift_needs_new_load(const struct lift *lift, polynomial value)
{
    if (!value)
        return false;
    each_term (term, value)
        for (int i = 0; i < term->degree; i++) {
            const struct variable *variable = nest_variable(lift->nest, term->factors[i]);
            if (!variable->used &&
                (variable->source == FROM_LOAD || variable->source == FROM_ROW_LENGTH ||
                 lift_needs_new_load(lift, variable->operands[0]) ||
                 lift_needs_new_load(lift, variable->operands[1])))
                return true;
        }
    return false;
}

static void commit_needs(struct lift *lift, const struct need *need)
{
    if (!need || pointer_map_get(&lift->committed, need))
        return;
    pointer_map_put(lift->arena, &lift->committed, need, (void *)need);
    commit_needs(lift, need->needs[0]);
    commit_needs(lift, need->needs[1]);
    if (need->value)
        vec_push(lift->arena, &lift->needs, need);
}

static void commit_variable(struct lift *lift, struct variable *variable, bool bounded)
{
    bounded &= variable->kind == VARIABLE_PARAMETER;
    if (variable->used && variable->bounded >= bounded)
        return;
    variable->used = true;
    variable->bounded |= bounded;
    commit_needs(lift, pointer_map_get(&lift->variable_needs, variable));
    for (int i = 0; i < 2 && variable->operands[i]; i++)
        lift_commit(lift, (struct evolution){.value = variable->operands[i]},
                    variable->kind == VARIABLE_ROW || variable->source == FROM_ROW_LENGTH);
}

void lift_commit(struct lift *lift, struct evolution value, bool bounded)
{
    commit_needs(lift, value.needs);
    if (!value.value)
        return;
    each_term (term, value.value)
        for (int i = 0; i < term->degree; i++)
            commit_variable(lift, nest_variable(lift->nest, term->factors[i]), bounded);
}

static bool is_small(const struct affine *function)
{
    int64_t sum = 0;
    each_term (term, function)
        sum += llabs(term->coefficient);
    return sum <= MAX_COEFFICIENT_SUM && llabs(function->constant) < INT64_C(16) << NEST_VALUE_BITS;
}

struct affine lift_affine(struct lift *lift, polynomial value)
{
    if (!value || lift_has_kind(lift, value, VARIABLE_ROW) ||
        lift_has_kind(lift, value, VARIABLE_RECURRENCE))
        return (struct affine){.invalid = true};
    polynomial rest = polynomial_constant(lift->arena, 0);
    each_term (term, value)
        if (!monomial_has_kind(lift, term, VARIABLE_COUNTER) &&
            (term->degree > 1 || monomial_has_kind(lift, term, VARIABLE_POINTER)))
            rest = polynomial_add_scaled(lift->arena, rest, 1,
                                         polynomial_of_monomial(lift->arena, *term));
    value = polynomial_add_scaled(lift->arena, value, -1, rest);
    struct affine result = polynomial_to_affine(
        polynomial_add_scaled(lift->arena, value, 1, lift_as_parameter(lift, rest)));
    result.invalid |= !is_small(&result);
    return result;
}
