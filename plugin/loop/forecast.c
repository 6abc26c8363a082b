/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Values and cells as polynomials.  GCC's scalar evolution will not do: it does not look through
   memory, knows nothing of a counter that only some iterations advance, and gives up where an
   unsigned one might wrap.  Here, that it does not wrap becomes a need. */
#include "forecast.h"

/* What carries a value along the edges of the loop: one of the two. */
struct carrier {
    ir_stmt phi;
    const struct cell *cell;
};

static const struct form nothing_known = {0};

static struct need *new_need(struct forecast *forecast, struct need need)
{
    return arena_copy(forecast->arena, &need, sizeof need);
}

static struct need *both(struct forecast *forecast, struct need *first, struct need *second)
{
    if (!first || !second)
        return first ? first : second;
    return new_need(forecast, (struct need){.first = first, .second = second});
}

struct form forecast_needing(struct forecast *forecast, struct form form, polynomial room,
                             ir_block site)
{
    form.needs = new_need(forecast, (struct need){room, site, .first = form.needs});
    return room ? form : nothing_known;
}

static struct form form_of_unknown(struct forecast *forecast, struct unknown unknown)
{
    int id = forecast_add_unknown(forecast, unknown);
    return (struct form){polynomial_variable(forecast->arena, id), NULL, true};
}

static struct form form_of_number(struct forecast *forecast, int64_t number)
{
    return (struct form){polynomial_constant(forecast->arena, number), NULL, true};
}

/* What GCC knows of a name in the loop need not hold before it. */
static struct form form_of_fixed(struct forecast *forecast, ir_value value)
{
    struct ir_interval interval = ir_loop_is_outside(forecast->outline->loop, value)
                                      ? ir_value_interval(value)
                                      : ir_type_interval(ir_value_type(value));
    return form_of_unknown(forecast, (struct unknown){UNKNOWN_VALUE, value, .interval = interval});
}

static bool is_narrow(const struct forecast *forecast, struct ir_interval interval)
{
    long limit = pass_param(forecast->outline->pass, PARAM_MAX_GUARDED_SPREAD);
    return interval.least >= -limit && interval.most <= limit;
}

static struct unknown unknown_within(struct forecast *forecast, enum unknown_kind kind,
                                     struct ir_interval interval, ir_block block)
{
    return (struct unknown){.kind = kind,
                            .interval = interval,
                            .loop = ir_block_loop(block),
                            .least = polynomial_constant(forecast->arena, interval.least),
                            .most = polynomial_constant(forecast->arena, interval.most)};
}

static struct form form_of_data(struct forecast *forecast, ir_value value, ir_block block)
{
    struct ir_interval interval = ir_value_interval(value);
    return is_narrow(forecast, interval)
               ? form_of_unknown(forecast, unknown_within(forecast, UNKNOWN_DATA, interval, block))
               : nothing_known;
}

/* No polynomial reaches the end of a 64-bit type. */
static struct form made_exact(struct forecast *forecast, struct form form, ir_type type,
                              ir_block site)
{
    const int64_t huge = INT64_C(2) << FORECAST_SUM_BITS;
    if (!form.value || form.is_exact)
        return form;
    struct arena *arena = forecast->arena;
    struct ir_interval range = ir_type_interval(type);
    polynomial above =
        polynomial_offset(arena, form.value, range.least < -huge ? huge : -range.least);
    polynomial below = polynomial_offset(arena, polynomial_scale(arena, form.value, -1),
                                         range.most > huge ? huge : range.most);
    form.is_exact = true;
    return forecast_needing(forecast, forecast_needing(forecast, form, above, site), below, site);
}

struct form forecast_exact(struct forecast *forecast, ir_value value, ir_block site)
{
    int64_t number = 0;
    if (ir_value_as_integer(value, &number) && number >= 0)
        return form_of_number(forecast, number);
    return made_exact(forecast, forecast_value(forecast, value), ir_value_type(value), site);
}

static struct form add_scaled(struct forecast *forecast, struct form a, int64_t factor,
                              struct form b)
{
    return (struct form){polynomial_add_scaled(forecast->arena, a.value, factor, b.value),
                         both(forecast, a.needs, b.needs), a.is_exact && b.is_exact};
}

static struct form multiply(struct forecast *forecast, struct form a, struct form b)
{
    return (struct form){polynomial_multiply(forecast->arena, a.value, b.value),
                         both(forecast, a.needs, b.needs), a.is_exact && b.is_exact};
}

struct form forecast_difference(struct forecast *forecast, struct form a, struct form b)
{
    return add_scaled(forecast, a, -1, b);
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
        sum = add_scaled(forecast, sum, at->scale,
                         multiply(forecast, index, widened(forecast, at->stride, site)));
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
    form.needs = both(forecast, form.needs, dividend.needs);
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
        return add_scaled(forecast, forecast_value(forecast, operands[0]), 1,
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
        return multiply(forecast, forecast_value(forecast, operands[0]),
                        forecast_value(forecast, operands[1]));
    case IR_SHIFT_LEFT:
        return constant_factor(operands[1], true)
                   ? multiply(forecast, forecast_value(forecast, operands[0]),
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

static struct form remember(struct forecast *forecast, struct pointer_map *map, const void *key,
                            struct form form)
{
    if (!pointer_map_get(map, key))
        pointer_map_put(forecast->arena, map, key, arena_copy(forecast->arena, &form, sizeof form));
    return *(const struct form *)pointer_map_get(map, key);
}

static struct pointer_map *forms_of_cell(struct forecast *forecast, const struct cell *cell)
{
    if (!pointer_map_get(&forecast->cell_forms, cell))
        pointer_map_put(forecast->arena, &forecast->cell_forms, cell,
                        arena_new(forecast->arena, struct pointer_map));
    return pointer_map_get(&forecast->cell_forms, cell);
}

static struct form remember_carried(struct forecast *forecast, struct carrier carrier,
                                    ir_block block, struct form form)
{
    return carrier.phi ? remember(forecast, &forecast->forms, ir_stmt_result(carrier.phi), form)
                       : remember(forecast, forms_of_cell(forecast, carrier.cell), block, form);
}

static struct form form_on_entry(struct forecast *forecast, struct carrier carrier, ir_block block);

/* What CELL holds in BLOCK before END, or else at the block's end. */
static struct form form_of_cell(struct forecast *forecast, const struct cell *cell, ir_block block,
                                ir_stmt end)
{
    if (!outline_keeps(forecast->outline, block))
        return form_of_fixed(forecast, ir_stmt_result(cell->load));
    ir_stmt store = NULL;
    for (const ir_stmt *access = cell->accesses.items;
         access < cell->accesses.items + cell->accesses.count && *access != end; access++)
        if (ir_stmt_block(*access) == block && ir_stmt_kind(*access) == IR_STMT_STORE)
            store = *access;
    if (store)
        return forecast_value(forecast, ir_stmt_computation(store).operands[0]);
    const struct form *known = pointer_map_get(forms_of_cell(forecast, cell), block);
    return known ? *known : form_on_entry(forecast, (struct carrier){.cell = cell}, block);
}

static struct form form_on_edge(struct forecast *forecast, struct carrier carrier, ir_edge edge)
{
    return carrier.phi ? forecast_value(forecast, ir_phi_argument(carrier.phi, edge))
                       : form_of_cell(forecast, carrier.cell, ir_edge_source(edge), NULL);
}

/* An unknown that starts at START and moves by STEP in each iteration. */
static void bound_by_steps(struct forecast *forecast, struct unknown *unknown, polynomial start,
                           polynomial step)
{
    struct arena *arena = forecast->arena;
    polynomial counter = polynomial_variable(arena, forecast_counter(forecast, unknown->loop));
    if (forecast_is_steady(forecast, step, unknown->loop)) {
        unknown->least = unknown->most =
            polynomial_add_scaled(arena, start, 1, polynomial_multiply(arena, step, counter));
        return;
    }
    struct ir_interval steps = forecast_interval(forecast, step, NULL);
    if (is_narrow(forecast, steps)) {
        unknown->least = polynomial_add_scaled(arena, start, steps.least, counter);
        unknown->most = polynomial_add_scaled(arena, start, steps.most, counter);
    }
}

/* The unknown stands for the carrier while its next value is worked out. */
static struct form form_of_recurrence(struct forecast *forecast, struct carrier carrier,
                                      ir_loop loop)
{
    ir_type type =
        carrier.phi ? ir_value_type(ir_stmt_result(carrier.phi)) : carrier.cell->place.cell.type;
    int id = forecast_add_unknown(
        forecast, (struct unknown){UNKNOWN_VARYING, .interval = {-INT64_MAX, INT64_MAX}, loop});
    struct form form = {polynomial_variable(forecast->arena, id),
                        arena_new(forecast->arena, struct need),
                        ir_type_overflow_is_undefined(type)};
    remember_carried(forecast, carrier, ir_loop_header(loop), form);
    struct form start = form_on_edge(forecast, carrier, ir_loop_entry(loop));
    struct form next = form_on_edge(forecast, carrier, ir_loop_back_edge(loop));
    if (form.is_exact) {
        start = made_exact(forecast, start, type, ir_loop_preheader(loop));
        next = made_exact(forecast, next, type, ir_loop_latch(loop));
    }
    polynomial step = forecast_difference(forecast, next, form).value;
    if (step && start.value)
        bound_by_steps(forecast, &forecast->unknowns.items[id], start.value, step);
    form.needs->first = start.needs;
    form.needs->second =
        new_need(forecast, (struct need){.first = next.needs, .spares_first_iteration = true});
    return form;
}

/* The terms that A and B both have, without the constant. */
static polynomial common_part(struct arena *arena, polynomial a, polynomial b)
{
    polynomial common = polynomial_constant(arena, 0);
    each_term (term, a)
        each_term (other, b)
            if (term->degree > 0 && monomial_compare(term, other) == 0 &&
                term->coefficient == other->coefficient)
                common =
                    polynomial_add_scaled(arena, common, 1, polynomial_of_monomial(arena, *term));
    return common;
}

/* Either of two forms: what they have in common, and a little more. */
static struct form merge(struct forecast *forecast, struct form a, struct form b, ir_block block)
{
    struct arena *arena = forecast->arena;
    struct form form = {a.value, both(forecast, a.needs, b.needs), a.is_exact && b.is_exact};
    if (!a.value || !b.value)
        return nothing_known;
    if (polynomial_equal(a.value, b.value))
        return form;
    polynomial common = common_part(arena, a.value, b.value);
    struct ir_interval first =
        forecast_interval(forecast, polynomial_add_scaled(arena, a.value, -1, common), NULL);
    struct ir_interval second =
        forecast_interval(forecast, polynomial_add_scaled(arena, b.value, -1, common), NULL);
    struct ir_interval rest = interval_hull(first, second);
    if (!is_narrow(forecast, rest))
        return nothing_known;
    struct form more =
        form_of_unknown(forecast, unknown_within(forecast, UNKNOWN_VARYING, rest, block));
    form.value = polynomial_add_scaled(arena, common, 1, more.value);
    return form;
}

static struct form form_on_entry(struct forecast *forecast, struct carrier carrier, ir_block block)
{
    if (block == ir_loop_header(ir_block_loop(block)))
        return form_of_recurrence(forecast, carrier, ir_block_loop(block));
    struct form form = nothing_known;
    for (int i = 0, taken = 0; i < ir_block_predecessor_count(block); i++) {
        ir_edge edge = ir_block_predecessor(block, i);
        if (!outline_keeps(forecast->outline, ir_edge_source(edge)))
            continue;
        struct form incoming = form_on_edge(forecast, carrier, edge);
        form = taken++ ? merge(forecast, form, incoming, block) : incoming;
    }
    return form.value || !carrier.phi ? remember_carried(forecast, carrier, block, form) : form;
}

static struct form form_of_definition(struct forecast *forecast, ir_stmt stmt, ir_type type)
{
    const struct cell *cell = cells_accessed_by(forecast->outline, stmt);
    struct ir_reference place;
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_PHI:
        return form_on_entry(forecast, (struct carrier){.phi = stmt}, ir_stmt_block(stmt));
    case IR_STMT_OPERATION:
        return form_of_operation(forecast, stmt, type);
    case IR_STMT_LOAD:
        return cell ? form_of_cell(forecast, cell, ir_stmt_block(stmt), stmt) : nothing_known;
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
    return remember(forecast, &forecast->forms, value,
                    form.value ? form : form_of_data(forecast, value, ir_stmt_block(definition)));
}
