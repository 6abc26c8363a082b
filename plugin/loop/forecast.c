/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Values and addresses as polynomials.  GCC's scalar evolution will not do: it does not look
   through memory, knows nothing of a counter that only some iterations advance, and gives up where
   an unsigned one might wrap.  Here, that it does not wrap becomes a need. */
#include "forms.h"

static struct form form_of_data(struct forecast *forecast, ir_value value, ir_block block)
{
    struct ir_interval interval = ir_value_interval(value);
    return interval_is_narrow(forecast, interval)
               ? form_of_unknown(forecast, unknown_within(forecast, UNKNOWN_DATA, interval, block))
               : nothing_known;
}

struct form forecast_exact(struct forecast *forecast, ir_value value, ir_block site)
{
    int64_t number = 0;
    if (ir_value_as_integer(value, &number) && number >= 0)
        return form_of_number(forecast, number);
    return form_made_exact(forecast, forecast_value(forecast, value), ir_value_type(value), site);
}

struct form forecast_room(struct forecast *forecast, const struct comparison *comparison,
                          ir_block site)
{
    struct form room =
        forecast_difference(forecast, forecast_exact(forecast, comparison->right, site),
                            forecast_exact(forecast, comparison->left, site));
    room.value = polynomial_offset(forecast->arena, room.value, -(comparison->relation == IR_LESS));
    return room;
}

/* VALUE as a term of an address. */
static struct form widened(struct forecast *forecast, ir_value value, ir_block site)
{
    return ir_type_precision(ir_value_type(value)) < 64 ? forecast_exact(forecast, value, site)
                                                        : forecast_value(forecast, value);
}

struct form forecast_address(struct forecast *forecast, const struct ir_reference *place,
                             ir_block site)
{
    struct unknown object = {UNKNOWN_OBJECT, place->base, .interval = {0, INT64_MAX}};
    struct form sum = place->base_is_object ? form_of_unknown(forecast, object)
                                            : forecast_value(forecast, place->base);
    for (const struct ir_index *at = place->indices; at < place->indices + place->index_count;
         at++) {
        struct form index = forecast_difference(forecast, widened(forecast, at->index, site),
                                                widened(forecast, at->low, site));
        sum = form_add_scaled(forecast, sum, at->scale,
                              form_multiply(forecast, index, widened(forecast, at->stride, site)));
    }
    return (struct form){polynomial_offset(forecast->arena, sum.value, place->offset), sum.needs,
                         false};
}

/* Arithmetic on bytes is meant to wrap, as a rule, unless they count. */
static struct form convert(struct forecast *forecast, ir_value operand, ir_type to, ir_block site)
{
    ir_type from = ir_value_type(operand);
    struct form form = forecast_value(forecast, operand);
    if (!form.value || ir_type_precision(to) <= ir_type_precision(from))
        return (struct form){form.value, form.needs, form.is_exact && ir_types_match(from, to)};
    if (!form.is_exact && ir_type_size(from) == 1 &&
        ir_stmt_kind(ir_value_definition(operand)) != IR_STMT_PHI)
        return nothing_known;
    form = forecast_exact(forecast, operand, site);
    form.is_exact = ir_type_is_unsigned(from) || !ir_type_is_unsigned(to);
    return form;
}

static bool is_data(struct forecast *forecast, ir_value value)
{
    polynomial form = forecast_value(forecast, value).value;
    int id = form ? forecast_innermost(forecast, form) : NO_UNKNOWN;
    return !form || (id != NO_UNKNOWN && forecast->unknowns.items[id].kind == UNKNOWN_DATA);
}

/* OPERAND, brought into the range from zero to MOST by a mask or a remainder. */
static struct form up_to(struct forecast *forecast, ir_value operand, struct form most,
                         ir_block site)
{
    if (!most.value)
        return nothing_known;
    struct ir_interval interval = {0, forecast_interval(forecast, most.value, NULL).most};
    struct unknown unknown = unknown_within(
        forecast, is_data(forecast, operand) ? UNKNOWN_DATA : UNKNOWN_VARYING, interval, site);
    unknown.most = most.value;
    struct form form = form_of_unknown(forecast, unknown);
    form.needs = most.needs;
    return forecast_needing(forecast, form, most.value, site);
}

static struct form mask(struct forecast *forecast, const ir_value *operands, ir_block site)
{
    for (int i = 1; i >= 0; i--)
        if (cells_invariant(forecast->outline, operands[i]))
            return up_to(forecast, operands[!i], forecast_exact(forecast, operands[i], site), site);
    return nothing_known;
}

static struct form remainder_of(struct forecast *forecast, const ir_value *operands, ir_block site)
{
    struct form divisor = forecast_exact(forecast, operands[1], site);
    struct form form =
        up_to(forecast, operands[0],
              forecast_difference(forecast, divisor, form_of_number(forecast, 1)), site);
    if (ir_value_interval(operands[0]).least >= 0)
        return form;
    struct form dividend = forecast_exact(forecast, operands[0], site);
    form.needs = need_both(forecast, form.needs, dividend.needs);
    return forecast_needing(forecast, form, dividend.value, site);
}

static struct form quotient(struct forecast *forecast, ir_value operand, int64_t divisor,
                            ir_block site)
{
    struct form dividend = forecast_exact(forecast, operand, site);
    if (!dividend.value || divisor <= 0)
        return nothing_known;
    struct ir_interval interval = forecast_interval(forecast, dividend.value, NULL);
    interval = (struct ir_interval){0, interval.most / (interval.most < INT64_MAX ? divisor : 1)};
    struct unknown unknown = unknown_within(forecast, UNKNOWN_VARYING, interval, site);
    unknown.least = unknown.most = dividend.value;
    unknown.divisor = polynomial_constant(forecast->arena, divisor);
    struct form form = form_of_unknown(forecast, unknown);
    form.needs = dividend.needs;
    return forecast_needing(forecast, form, dividend.value, site);
}

/* Zero unless VALUE is a suitable constant. */
static int64_t constant_factor(ir_value value, bool is_shift)
{
    int64_t number = 0;
    if (!ir_value_as_integer(value, &number) || !is_shift)
        return number;
    return number >= 0 && number < 32 ? INT64_C(1) << number : 0;
}

/* The result is exact if the operands are and it does not overflow. */
static struct form arithmetic(struct forecast *forecast, const struct ir_computation *computation)
{
    const ir_value *operands = computation->operands;
    switch (computation->operation) {
    case IR_ADD:
    case IR_POINTER_ADD:
        return form_add_scaled(forecast, forecast_value(forecast, operands[0]), 1,
                               forecast_value(forecast, operands[1]));
    case IR_SUBTRACT:
    case IR_POINTER_SUBTRACT:
        return forecast_difference(forecast, forecast_value(forecast, operands[0]),
                                   forecast_value(forecast, operands[1]));
    case IR_NEGATE:
    case IR_NOT:
        return forecast_difference(forecast,
                                   form_of_number(forecast, -(computation->operation == IR_NOT)),
                                   forecast_value(forecast, operands[0]));
    case IR_MULTIPLY:
        return form_multiply(forecast, forecast_value(forecast, operands[0]),
                             forecast_value(forecast, operands[1]));
    case IR_SHIFT_LEFT:
        return constant_factor(operands[1], true)
                   ? form_multiply(forecast, forecast_value(forecast, operands[0]),
                                   form_of_number(forecast, constant_factor(operands[1], true)))
                   : nothing_known;
    default:
        return nothing_known;
    }
}

static struct form form_of_operation(struct forecast *forecast, ir_stmt stmt, ir_type type)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    enum ir_operation operation = computation.operation;
    const ir_value *operands = computation.operands;
    ir_block site = ir_stmt_block(stmt);
    if (operation == IR_COPY)
        return forecast_value(forecast, operands[0]);
    if (ir_type_kind(type) == IR_BOOLEAN)
        return nothing_known;
    if (operation == IR_CONVERT)
        return convert(forecast, operands[0], type, site);
    if (operation == IR_AND)
        return mask(forecast, operands, site);
    if (operation == IR_REMAINDER)
        return remainder_of(forecast, operands, site);
    if (operation == IR_DIVIDE || operation == IR_EXACT_DIVIDE || operation == IR_SHIFT_RIGHT)
        return quotient(forecast, operands[0],
                        constant_factor(operands[1], operation == IR_SHIFT_RIGHT), site);
    struct form form = arithmetic(forecast, &computation);
    form.is_exact &= ir_type_overflow_is_undefined(type) && operation != IR_SHIFT_LEFT &&
                     operation != IR_POINTER_SUBTRACT;
    return form;
}

static struct form form_of_definition(struct forecast *forecast, ir_stmt stmt, ir_type type)
{
    struct ir_reference place;
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_PHI:
    case IR_STMT_LOAD:
        return forecast_carried(forecast, stmt);
    case IR_STMT_OPERATION:
        return form_of_operation(forecast, stmt, type);
    case IR_STMT_ADDRESS:
        return ir_stmt_reference(stmt, &place)
                   ? forecast_address(forecast, &place, ir_stmt_block(stmt))
                   : nothing_known;
    default:
        return nothing_known;
    }
}

/* "i + 4294967295u" is "i - 1". */
static struct form form_of_constant(struct forecast *forecast, int64_t number, ir_type type)
{
    int precision = ir_type_precision(type);
    if (precision > 1 && precision < 64 && number >= INT64_C(1) << (precision - 1))
        number -= INT64_C(1) << precision;
    struct form form = form_of_number(forecast, number);
    form.is_exact = number >= 0 || !ir_type_is_unsigned(type);
    return form;
}

struct form forecast_value(struct forecast *forecast, ir_value value)
{
    const struct form *known = pointer_map_get(&forecast->forms, value);
    if (known)
        return *known;
    ir_type type = ir_value_type(value);
    ir_value invariant = cells_invariant(forecast->outline, value);
    ir_stmt definition = ir_value_definition(value);
    int64_t number = 0;
    if (ir_type_kind(type) > IR_POINTER || ir_type_precision(type) > 64)
        return nothing_known;
    if (invariant)
        return ir_value_as_integer(invariant, &number) ? form_of_constant(forecast, number, type)
                                                       : form_of_fixed(forecast, invariant);
    if (!definition || !outline_keeps(forecast->outline, ir_stmt_block(definition)))
        return nothing_known;
    struct form form = form_of_definition(forecast, definition, type);
    return form_remember(forecast, &forecast->forms, value,
                         form.value ? form
                                    : form_of_data(forecast, value, ir_stmt_block(definition)));
}
