/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Integers and pointers as polynomials in counters and parameters.

   GCC's scalar evolution gives up where a narrow unsigned value might wrap around, and does not
   see through loads.  Here arithmetic is modular, so it is always right in the low bits; where
   the true number matters, as in a widening or a comparison, the evolution records the need that
   nothing wrapped, and the guard checks that. */
#include "lift.h"

enum { MAX_RECURSION = 200 };

static const struct evolution unknown = {0};

const struct need *lift_new_need(struct lift *lift, struct need need)
{
    return arena_copy(lift->arena, &need, sizeof need);
}

const struct need *lift_both_needs(struct lift *lift, const struct need *a, const struct need *b)
{
    if (!a || !b || a == b)
        return a ? a : b;
    return lift_new_need(lift, (struct need){.needs = {a, b}});
}

static struct evolution constant(struct lift *lift, int64_t value)
{
    return (struct evolution){polynomial_constant(lift->arena, value), true, NULL};
}

static struct evolution add_scaled(struct lift *lift, struct evolution a, int64_t factor,
                                   struct evolution b)
{
    return (struct evolution){polynomial_add_scaled(lift->arena, a.value, factor, b.value),
                              a.exact && b.exact, lift_both_needs(lift, a.needs, b.needs)};
}

/* A stride such as n + 1 must stay one factor, or i * (n + 1) would look like a diagonal. */
static polynomial as_stride(struct lift *lift, polynomial factor, polynomial other)
{
    bool is_stride = lift_is_invariant(lift, factor) && other && !lift_is_invariant(lift, other);
    return is_stride && factor->count > 1 ? lift_as_parameter(lift, factor) : factor;
}

static struct evolution multiply(struct lift *lift, struct evolution a, struct evolution b)
{
    return (struct evolution){polynomial_multiply(lift->arena, as_stride(lift, a.value, b.value),
                                                  as_stride(lift, b.value, a.value)),
                              a.exact && b.exact, lift_both_needs(lift, a.needs, b.needs)};
}

static struct evolution substitute(struct lift *lift, struct evolution value, int variable,
                                   struct evolution replacement)
{
    if (!value.value || !polynomial_mentions(value.value, variable))
        return value;
    return (struct evolution){
        polynomial_substitute(lift->arena, value.value, variable, replacement.value),
        value.exact && replacement.exact, lift_both_needs(lift, value.needs, replacement.needs)};
}

struct evolution lift_resolve(struct lift *lift, struct evolution value)
{
    vec_each (solved, &lift->recurrences)
        value = substitute(lift, value, solved->variable, solved->value);
    return value;
}

/* Whether VALUE changes in LOOP other than through its counter. */
static bool varies_opaquely(const struct lift *lift, polynomial value, const struct lift_loop *loop)
{
    if ((lift_is_swapped(lift, value) || lift_has_phase(lift, value)) &&
        lift_loop_encloses(loop, &lift->cycle->bottom))
        return true;
    each_term (term, value)
        for (int i = 0; i < term->degree; i++) {
            const struct variable *variable = nest_variable(lift->nest, term->factors[i]);
            if ((variable->kind == VARIABLE_ROW || variable->kind == VARIABLE_RECURRENCE) &&
                lift_loop_encloses(loop, variable->site))
                return true;
        }
    return false;
}

/* VALUE, defined in LOOP, as it is when that loop has ended. */
static struct evolution after_loop(struct lift *lift, struct evolution value,
                                   struct lift_loop *loop)
{
    struct affine final;
    if (!value.value || varies_opaquely(lift, value.value, loop))
        return unknown;
    if (!polynomial_mentions(value.value, loop->source.counter))
        return value;
    if (!lift_final_counter(lift, loop, &final))
        return unknown;
    const struct need *entered = lift_new_need(
        lift, (struct need){
                  .needs = {loop->needs},
                  .value = polynomial_of_affine(lift->arena, affine_subtract(final, loop->first)),
                  .maximum = INT64_MAX,
                  .site = &loop->outside,
                  .subject = nest_variable(lift->nest, loop->source.counter)->name,
                  .location = loop->source.location});
    return substitute(lift, value, loop->source.counter,
                      (struct evolution){polynomial_of_affine(lift->arena, final), true, entered});
}

struct evolution lift_evolution(struct lift *lift, ir_value value, const struct site *use)
{
    struct evolution result = lift_evolution_at_definition(lift, value);
    const struct lift_block *block = lift_defining_block(lift, value);
    for (struct lift_loop *loop = block ? block->loop : NULL;
         loop && !lift_loop_encloses(loop, use); loop = lift_loop_at(&loop->outside))
        result = after_loop(lift, result, loop);
    return result;
}

struct evolution lift_exact_evolution(struct lift *lift, ir_value value, const struct site *use)
{
    ir_type type = ir_value_type(value);
    int64_t known = 0;
    if (ir_value_as_integer(value, &known) && (known >= 0 || !ir_type_is_unsigned(type)))
        return constant(lift, known);
    struct evolution result = lift_evolution(lift, value, use);
    /* No object lies across the end of the address space. */
    if (!result.value || ir_type_kind(type) == IR_POINTER)
        return result;
    /* A recurrence counts as exact until it is solved; the need is harmless if it really is. */
    if (result.exact && !lift_has_kind(lift, result.value, VARIABLE_RECURRENCE))
        return result;
    int bits = ir_type_precision(type) - !ir_type_is_unsigned(type);
    int64_t maximum = bits >= 63 ? INT64_MAX : (INT64_C(1) << bits) - 1;
    ir_stmt definition = ir_value_definition(value);
    result.needs = lift_new_need(
        lift, (struct need){.needs = {result.needs},
                            .value = result.value,
                            .minimum = ir_type_is_unsigned(type) ? 0 : -maximum - 1,
                            .maximum = maximum,
                            .site = use,
                            .subject = lift_describe(lift, value),
                            .location = definition ? ir_stmt_location(definition) : 0});
    result.exact = true;
    return result;
}

struct evolution lift_room(struct lift *lift, ir_value lesser, ir_value greater, int64_t gap,
                           const struct site *use)
{
    struct evolution low = lift_exact_evolution(lift, lesser, use);
    struct evolution high = lift_exact_evolution(lift, greater, use);
    polynomial difference = polynomial_add_scaled(lift->arena, high.value, -1, low.value);
    return (struct evolution){polynomial_offset(lift->arena, difference, -gap), true,
                              lift_both_needs(lift, low.needs, high.needs)};
}

/* VALUE converted to a type of PRECISION bits, in those bits. */
static struct evolution convert(struct lift *lift, ir_value value, int precision,
                                const struct site *use)
{
    if (ir_type_precision(ir_value_type(value)) >= precision)
        return lift_evolution(lift, value, use);
    return lift_exact_evolution(lift, value, use);
}

struct evolution lift_address(struct lift *lift, const struct ir_reference *reference,
                              const struct site *site)
{
    struct evolution address =
        reference->base_is_object
            ? (struct evolution){lift_object_address(lift, reference->base), true, NULL}
            : lift_evolution(lift, reference->base, site);
    address = add_scaled(lift, address, 1, constant(lift, reference->offset));
    for (int i = 0; i < reference->index_count; i++) {
        const struct ir_index *index = &reference->indices[i];
        struct evolution steps = add_scaled(lift, convert(lift, index->index, 64, site), -1,
                                            convert(lift, index->low, 64, site));
        address = add_scaled(lift, address, index->scale,
                             multiply(lift, steps, convert(lift, index->stride, 64, site)));
    }
    return lift_resolve(lift, address);
}

static bool holds_all_values(ir_type to, ir_type from)
{
    if (ir_type_is_unsigned(to) == ir_type_is_unsigned(from))
        return ir_type_precision(to) >= ir_type_precision(from);
    return ir_type_is_unsigned(from) && ir_type_precision(to) > ir_type_precision(from);
}

static struct evolution of_conversion(struct lift *lift, ir_value operand, ir_type type,
                                      const struct site *site)
{
    ir_type from = ir_value_type(operand);
    struct evolution result = convert(lift, operand, ir_type_precision(type), site);
    result.exact &= holds_all_values(type, from);
    return result;
}

static struct evolution of_arithmetic(struct lift *lift, const struct ir_computation *computation,
                                      const struct evolution *operands)
{
    int64_t shift = 0;
    switch (computation->operation) {
    case IR_ADD:
    case IR_POINTER_ADD:
        return add_scaled(lift, operands[0], 1, operands[1]);
    case IR_SUBTRACT:
        return add_scaled(lift, operands[0], -1, operands[1]);
    case IR_POINTER_SUBTRACT:
        return lift_subtract_rows(lift, add_scaled(lift, operands[0], -1, operands[1]));
    case IR_MULTIPLY:
        return multiply(lift, operands[0], operands[1]);
    case IR_NEGATE:
        return add_scaled(lift, constant(lift, 0), -1, operands[0]);
    case IR_NOT:
        return add_scaled(lift, constant(lift, -1), -1, operands[0]);
    case IR_SHIFT_LEFT:
        if (!ir_value_as_integer(computation->operands[1], &shift) || shift < 0 || shift > 30)
            return unknown;
        /* GCC defines a signed shift that overflows. */
        struct evolution scaled = multiply(lift, operands[0], constant(lift, INT64_C(1) << shift));
        scaled.exact = false;
        return scaled;
    default:
        return unknown;
    }
}

/* (end - begin) / 8, where the two walk together or differ by whole elements. */
static struct evolution of_exact_quotient(struct lift *lift, struct evolution dividend,
                                          ir_value divisor)
{
    int64_t known = 0;
    if (!dividend.value || !dividend.exact || !ir_value_as_integer(divisor, &known) || known <= 0)
        return unknown;
    struct evolution quotient = {polynomial_constant(lift->arena, 0), true, dividend.needs};
    each_term (term, dividend.value) {
        struct monomial part = *term;
        if (part.coefficient % known != 0)
            return unknown;
        part.coefficient /= known;
        quotient.value = polynomial_add_scaled(lift->arena, quotient.value, 1,
                                               polynomial_of_monomial(lift->arena, part));
    }
    return quotient;
}

static struct evolution of_operation(struct lift *lift, ir_stmt stmt, const struct site *site)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    ir_type type = ir_value_type(ir_stmt_result(stmt));
    struct evolution operands[IR_MAX_OPERANDS] = {0};
    for (int i = 0; i < computation.count; i++)
        if (!(operands[i] = lift_evolution(lift, computation.operands[i], site)).value)
            return unknown;
    if (computation.operation == IR_COPY)
        return operands[0];
    struct evolution result = unknown;
    if (computation.operation == IR_CONVERT) {
        result = of_conversion(lift, computation.operands[0], type, site);
    } else if (computation.operation == IR_EXACT_DIVIDE) {
        result = of_exact_quotient(lift, operands[0], computation.operands[1]);
    } else {
        result = of_arithmetic(lift, &computation, operands);
        result.exact &= ir_type_overflow_is_undefined(type);
    }
    if (result.value || !lift_block_of(lift, ir_stmt_block(stmt)))
        return result;
    return lift_invariant_operation(lift, stmt, operands);
}

/* A PHI that starts at START and grows by an invariant in each iteration of LOOP. */
static struct evolution solve_recurrence(struct lift *lift, struct lift_loop *loop, int self,
                                         struct evolution start, struct evolution next)
{
    struct evolution itself = {polynomial_variable(lift->arena, self), true, NULL};
    struct evolution step = add_scaled(lift, next, -1, itself);
    if (!step.value || polynomial_mentions(step.value, loop->source.counter) ||
        lift_has_kind(lift, step.value, VARIABLE_RECURRENCE) ||
        lift_has_kind(lift, step.value, VARIABLE_ROW) || lift_has_phase(lift, step.value))
        return unknown;
    struct evolution iterations = {
        polynomial_of_affine(lift->arena,
                             affine_subtract(affine_variable(loop->source.counter), loop->first)),
        true, NULL};
    return add_scaled(lift, start, 1, multiply(lift, step, iterations));
}

void lift_remember(struct lift *lift, ir_value name, struct evolution value)
{
    pointer_map_put(lift->arena, &lift->evolutions, name,
                    arena_copy(lift->arena, &value, sizeof value));
}

static struct evolution of_header_phi(struct lift *lift, ir_stmt phi, struct lift_loop *loop)
{
    ir_value name = ir_stmt_result(phi);
    /* Either of these may come round to this PHI, by way of an outer one, and solve it. */
    lift_loop_range(lift, loop);
    struct evolution start =
        lift_evolution(lift, ir_phi_argument(phi, ir_loop_entry(loop->loop)), &loop->outside);
    if (pointer_map_get(&lift->evolutions, name) || lift_find_swap(lift, loop, phi))
        return lift_evolution_at_definition(lift, name);
    int self = nest_add_variable(lift->nest, (struct variable){.kind = VARIABLE_RECURRENCE,
                                                               .name = lift_describe(lift, name),
                                                               .site = &loop->header->site});
    struct evolution itself = {polynomial_variable(lift->arena, self), true, NULL};
    lift_remember(lift, name, itself);
    struct evolution next =
        lift_evolution(lift, ir_phi_argument(phi, ir_loop_back_edge(loop->loop)), &loop->bottom);
    struct evolution solved = solve_recurrence(lift, loop, self, start, lift_resolve(lift, next));
    if (!solved.value)
        return itself;
    vec_push(lift->arena, &lift->recurrences, ((struct solved_recurrence){self, solved}));
    return solved;
}

/* The library tests a size for -1, which stands for "all".  The guard shows that it is not. */
static struct evolution of_merge_after_sentinel(struct lift *lift, ir_stmt phi,
                                                const struct lift_block *block)
{
    const struct lift_block *fork = lift_fork_before(lift, block);
    if (!fork)
        return unknown;
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(fork->block));
    ir_type type = ir_value_type(test.operands[0]);
    int64_t sentinel = 0;
    if ((test.operation != IR_EQUAL && test.operation != IR_NOT_EQUAL) ||
        !ir_value_as_integer(test.operands[1], &sentinel) || sentinel != -1 ||
        !ir_type_is_unsigned(type))
        return unknown;
    struct evolution size = lift_evolution(lift, test.operands[0], &fork->site);
    for (int i = 0; i < 2 && lift_is_invariant(lift, size.value); i++) {
        ir_edge edge = ir_block_predecessor(block->block, i);
        if (ir_edge_source(edge) != fork->block ||
            ir_edge_is_true(edge) == (test.operation == IR_EQUAL))
            continue;
        struct evolution result = lift_evolution(lift, ir_phi_argument(phi, edge), &block->site);
        result.needs =
            lift_new_need(lift, (struct need){.needs = {result.needs, size.needs},
                                              .value = size.value,
                                              .maximum = INT64_MAX,
                                              .site = &fork->site,
                                              .subject = lift_describe(lift, test.operands[0])});
        return result;
    }
    return unknown;
}

/* A PHI where paths meet has an evolution if all paths bring the same one. */
static struct evolution of_merge(struct lift *lift, ir_stmt phi, const struct lift_block *block)
{
    struct evolution result = unknown;
    for (int i = 0; i < ir_block_predecessor_count(block->block); i++) {
        ir_value argument = ir_phi_argument(phi, ir_block_predecessor(block->block, i));
        struct evolution incoming = lift_evolution(lift, argument, &block->site);
        if (i > 0 && (!polynomial_equal(incoming.value, result.value) || incoming.needs))
            return of_merge_after_sentinel(lift, phi, block);
        incoming.exact &= i == 0 || result.exact;
        incoming.needs = i == 0 ? incoming.needs : result.needs;
        result = incoming;
    }
    return result;
}

static struct evolution of_definition(struct lift *lift, ir_stmt stmt,
                                      const struct lift_block *block, const struct site *site)
{
    struct ir_reference reference;
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_OPERATION:
        return of_operation(lift, stmt, site);
    case IR_STMT_ADDRESS:
        return ir_stmt_reference(stmt, &reference) ? lift_address(lift, &reference, site) : unknown;
    case IR_STMT_LOAD:
        return lift_loaded_value(lift, stmt, site);
    case IR_STMT_PHI:
        return block->loop && block == block->loop->header ? of_header_phi(lift, stmt, block->loop)
                                                           : of_merge(lift, stmt, block);
    default:
        return unknown;
    }
}

/* Looks through integer arithmetic before the region, to relate n - 1 to n, and through constant
   offsets of pointers.  A pointer with any other offset is better taken as an array of its own. */
static struct evolution of_outside_value(struct lift *lift, ir_value value)
{
    ir_stmt stmt = ir_value_definition(value);
    if (stmt && ir_stmt_kind(stmt) == IR_STMT_OPERATION &&
        !pointer_map_get(lift->foreign, ir_stmt_block(stmt))) {
        struct ir_computation computation = ir_stmt_computation(stmt);
        bool is_pointer = ir_type_kind(ir_value_type(value)) == IR_POINTER;
        bool from_pointer = ir_type_kind(ir_value_type(computation.operands[0])) == IR_POINTER;
        bool narrows = ir_type_precision(ir_value_type(value)) <
                       ir_type_precision(ir_value_type(computation.operands[0]));
        if (is_pointer ? computation.count == 2 && ir_value_is_constant(computation.operands[1])
                       : !from_pointer && !narrows) {
            struct evolution through = of_operation(lift, stmt, &lift->end);
            if (through.value && through.value->count <= 4)
                return through;
        }
    }
    return lift_outside_value(lift, value);
}

static struct evolution of_integer(struct lift *lift, int64_t value, ir_type type)
{
    /* Adding 0xffffffff is the way to subtract one from an unsigned int. */
    int precision = ir_type_precision(type);
    bool top_bit = ir_type_is_unsigned(type) && (uint64_t)value >> (precision - 1);
    if (top_bit && precision < 64)
        value -= INT64_C(1) << precision;
    struct evolution result = constant(lift, value);
    result.exact = !top_bit;
    return result;
}

static struct evolution of_name(struct lift *lift, ir_value name)
{
    const struct evolution *known = pointer_map_get(&lift->evolutions, name);
    if (known)
        return *known;
    const struct lift_block *block = lift_defining_block(lift, name);
    /* This is kept for all uses, so it must not rest on the decisions made for one. */
    const struct site *decided_site = lift->decided_site;
    lift->decided_site = NULL;
    struct evolution result =
        block ? lift_periodic_evolution(lift, name) : of_outside_value(lift, name);
    if (block && !result.value)
        result = of_definition(lift, ir_value_definition(name), block, &block->site);
    result = lift_with_unit_step(lift, result);
    lift->decided_site = decided_site;
    lift_remember(lift, name, result);
    return result;
}

/* NAME has no evolution in general, but may have one under the decisions in force. */
static struct evolution of_decided_name(struct lift *lift, ir_value name)
{
    const struct evolution *known = pointer_map_get(&lift->decided_evolutions, name);
    const struct lift_block *block = lift_defining_block(lift, name);
    if (known || !block || !lift_loop_encloses(block->loop, lift->decided_site))
        return known ? *known : unknown;
    ir_value arm = pointer_map_get(&lift->decided_arms, name);
    ir_stmt definition = ir_value_definition(name);
    struct evolution result = unknown;
    enum ir_operation operation = ir_stmt_kind(definition) == IR_STMT_OPERATION
                                      ? ir_stmt_computation(definition).operation
                                      : IR_UNKNOWN;
    if (arm && (operation == IR_REMAINDER || operation == IR_FLOOR_REMAINDER))
        result = lift_decided_remainder(lift, definition, arm);
    else if (arm == name)
        result = add_scaled(
            lift, constant(lift, 0), -1,
            lift_evolution(lift, ir_stmt_computation(definition).operands[0], lift->decided_site));
    else if (arm)
        result = lift_evolution(lift, arm, lift->decided_site);
    else if (ir_stmt_kind(definition) != IR_STMT_PHI)
        result = of_definition(lift, definition, block, lift->decided_site);
    pointer_map_put(lift->arena, &lift->decided_evolutions, name,
                    arena_copy(lift->arena, &result, sizeof result));
    return result;
}

struct evolution lift_evolution_at_definition(struct lift *lift, ir_value value)
{
    ir_type type = ir_value_type(value);
    int64_t integer = 0;
    struct ir_reference reference;
    if ((ir_type_kind(type) != IR_INTEGER && ir_type_kind(type) != IR_POINTER) ||
        ir_type_precision(type) > 64 || lift->recursion == MAX_RECURSION)
        return unknown;
    if (ir_value_as_integer(value, &integer))
        return of_integer(lift, integer, type);
    if (ir_address_reference(value, &reference))
        return lift_address(lift, &reference, &lift->end);
    lift->recursion++;
    struct evolution result = of_name(lift, value);
    if (!result.value && lift->decided_site)
        result = of_decided_name(lift, value);
    lift->recursion--;
    return lift_resolve(lift, result);
}
