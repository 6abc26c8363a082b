/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The run-time guard: computes the parameters, and goes to the original code unless every
   assumption of the model holds and the nest is large enough to gain. */
#include "emit.h"

/* A checked product is this much smaller than the largest number, so that sums of them fit. */
enum { HEADROOM = 32, SMALL_FACTOR = 32 };

void emit_require(struct emitter *emitter, ir_value condition)
{
    int64_t known = 0;
    if (!ir_value_as_integer(condition, &known) || !known)
        ir_version_require(&emitter->builder, condition);
}

ir_value emit_variable(struct emitter *emitter, ir_value initial)
{
    ir_value variable = ir_new_variable(ir_value_type(initial));
    ir_build_assign(&emitter->builder, variable, initial);
    return variable;
}

static bool is_small_constant(ir_value value)
{
    int64_t known = 0;
    return ir_value_as_integer(value, &known) && known >= 0 && known <= SMALL_FACTOR;
}

ir_value emit_checked_product(struct emitter *emitter, ir_value a, ir_value b)
{
    struct ir_computation product = {IR_MULTIPLY, 2, {a, b}};
    bool is_checked = *emit_known_slot(emitter, &product, ir_boolean_type()) != NULL;
    if (!is_checked && !is_small_constant(a) && b != emit_index(emitter, 0)) {
        ir_value overflowed = NULL;
        ir_build_checked_product(
            &emitter->builder, emit_binary(emitter, IR_MULTIPLY, a, emit_index(emitter, HEADROOM)),
            b, &overflowed);
        emit_require(emitter,
                     emit_operation(emitter, IR_NOT, ir_boolean_type(), overflowed, NULL, NULL));
        *emit_known_slot(emitter, &product, ir_boolean_type()) = overflowed;
    }
    return emit_binary(emitter, IR_MULTIPLY, a, b);
}

ir_value emit_checked_monomial(struct emitter *emitter, const struct monomial *monomial)
{
    ir_value product = emit_index(emitter, monomial->coefficient);
    for (int i = 0; i < monomial->degree; i++)
        product = emit_checked_product(emitter, product, emitter->values[monomial->factors[i]]);
    return product;
}

ir_value emit_shape_end(struct emitter *emitter, const struct shape *shape, int first,
                        enum side side)
{
    ir_value sum = NULL;
    for (int d = first; d < shape->count; d++)
        sum = emit_binary(
            emitter, IR_ADD, sum,
            emit_checked_product(emitter, emit_checked_monomial(emitter, &shape->strides[d]),
                                 emit_bound(emitter, &shape->ranges[d], side, FIRST_COPY)));
    return sum;
}

static ir_value operand_of(struct emitter *emitter, const struct variable *variable, int index)
{
    polynomial operand = variable->operands[index];
    ir_type type = variable->operand_types[index];
    if (!operand)
        return NULL;
    return ir_type_kind(type) == IR_REAL
               ? emitter->values[operand->terms[0].factors[0]]
               : emit_convert(emitter, type, emit_polynomial(emitter, operand));
}

static ir_value value_of(struct emitter *emitter, const struct variable *variable)
{
    switch (variable->source) {
    case FROM_OBJECT:
        return ir_object_address(variable->value);
    case FROM_LOAD: {
        emit_require(emitter, emit_condition(emitter, &variable->executed, FIRST_COPY));
        struct ir_place place = {emit_pointer(emitter, variable->operands[0]), 0, variable->cell,
                                 1};
        return ir_build_load(&emitter->builder, &place, NULL);
    }
    case FROM_OPERATION: {
        ir_value first = operand_of(emitter, variable, 0);
        return emit_operation(emitter, variable->operation, variable->type, first,
                              operand_of(emitter, variable, 1), NULL);
    }
    case FROM_POLYNOMIAL:
        return emit_polynomial(emitter, variable->operands[0]);
    case FROM_SWAP:
        return emit_pointer(emitter, variable->operands[0]);
    case FROM_ROW_LENGTH:
        return emit_row_length(emitter, variable);
    default:
        return variable->value;
    }
}

static void define(struct emitter *emitter, int id)
{
    const struct variable *variable = nest_variable(emitter->nest, id);
    ir_value value = value_of(emitter, variable);
    emitter->values[id] =
        variable->kind == VARIABLE_POINTER || ir_type_kind(variable->type) == IR_REAL
            ? value
            : emit_convert(emitter, emitter->index_type, value);
    if (!variable->bounded || ir_type_precision(variable->type) < NEST_VALUE_BITS)
        return;
    ir_value limit = ir_integer(emitter->offset_type, INT64_C(1) << NEST_VALUE_BITS);
    ir_value raised =
        emit_binary(emitter, IR_ADD, emit_convert(emitter, emitter->offset_type, value), limit);
    emit_require(emitter,
                 emit_binary(emitter, IR_LESS, raised, emit_binary(emitter, IR_ADD, limit, limit)));
}

/* Each assumption is checked as soon as it can be: a later load may rest on it. */
static void require_those_ending_at(struct emitter *emitter, const polyhedron *assumptions, int id)
{
    vec_each (constraint, assumptions)
        if (constraint->count > 0 && constraint->terms[constraint->count - 1].variable == id)
            emit_require(emitter,
                         emit_condition(emitter, &(polyhedron){constraint, 1, 1}, FIRST_COPY));
}

static void require_no_wrapping(struct emitter *emitter, const struct wrap_check *check)
{
    if (check->minimum != INT64_MIN)
        emit_require(emitter, emit_binary(emitter, IR_GREATER_EQUAL,
                                          emit_shape_end(emitter, &check->shape, 0, LOWER),
                                          emit_index(emitter, check->minimum)));
    emit_require(emitter, emit_binary(emitter, IR_LESS_EQUAL,
                                      emit_shape_end(emitter, &check->shape, 0, UPPER),
                                      emit_index(emitter, check->maximum)));
}

static void define_parameters(struct emitter *emitter)
{
    struct nest *nest = emitter->nest;
    for (int id = 0; id < nest->variables.count; id++) {
        const struct variable *variable = nest_variable(nest, id);
        if (!variable->used ||
            (variable->kind != VARIABLE_PARAMETER && variable->kind != VARIABLE_POINTER))
            continue;
        define(emitter, id);
        require_those_ending_at(emitter, &nest->context, id);
        require_those_ending_at(emitter, &nest->limits, id);
    }
}

/* Products saturate early: they are only compared with modest thresholds. */
static ir_value times_at_most(struct emitter *emitter, ir_value product, ir_value factor)
{
    ir_value ceiling = emit_index(emitter, INT32_MAX);
    if (!product)
        return emit_binary(emitter, IR_MIN, factor, ceiling);
    return emit_binary(
        emitter, IR_MIN,
        emit_binary(emitter, IR_MULTIPLY, product, emit_binary(emitter, IR_MIN, factor, ceiling)),
        ceiling);
}

static ir_value require_enough_work(struct emitter *emitter, const struct lowered *lowered)
{
    ir_value work = NULL, data = NULL;
    vec_each (threshold, &lowered->thresholds) {
        ir_value span = emit_binary(emitter, IR_SUBTRACT,
                                    emit_bound(emitter, &threshold->range, UPPER, FIRST_COPY),
                                    emit_bound(emitter, &threshold->range, LOWER, FIRST_COPY));
        ir_value trips = emit_binary(emitter, IR_ADD, span, emit_index(emitter, 1));
        emit_require(emitter, emit_binary(emitter, IR_GREATER_EQUAL, trips,
                                          emit_index(emitter, threshold->least_trips)));
        work = times_at_most(emitter, work, trips);
        data = threshold->counts_as_data && lowered->least_data
                   ? times_at_most(emitter, data, trips)
                   : data;
    }
    if (work)
        emit_require(emitter, emit_binary(emitter, IR_GREATER_EQUAL, work,
                                          emit_index(emitter, lowered->least_work)));
    if (data)
        emit_require(emitter, emit_binary(emitter, IR_GREATER_EQUAL, data,
                                          emit_index(emitter, lowered->least_data)));
    return work;
}

void emit_guard(struct emitter *emitter, const struct lowered *lowered)
{
    define_parameters(emitter);
    ir_value work = require_enough_work(emitter, lowered);
    vec_each (check, &emitter->nest->wrap_checks)
        require_no_wrapping(emitter, check);
    emit_overlap_checks(emitter, work);
    vec_each (check, &emitter->nest->magnitude_checks)
        emit_magnitude_check(emitter, check);
}
