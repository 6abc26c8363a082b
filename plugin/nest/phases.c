/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Integers that repeat every two or three iterations of a loop, such as "t % 2", or "now" in
   "now = 1 - now".  They choose among the planes of a stencil's array.

   The phases are the remainders of the loop's counter, of that plus one, and so on.  Until cycle.c
   unrolls the loop they are counters of their own, which the domains tie to the loop's. */
#include "lift.h"

#include "weft/simplify.h"

enum { MAX_NAMES = 32 };

struct inquiry {
    struct lift *lift;
    struct lift_loop *loop;
    int period;
    VEC(ir_value) names; /* on which the answer rests */
    VEC(ir_stmt) remainders;
};

static ir_stmt header_phi(const struct inquiry *inquiry, ir_value value)
{
    ir_stmt phi = ir_value_definition(value);
    bool is_one = phi && ir_stmt_kind(phi) == IR_STMT_PHI &&
                  ir_stmt_block(phi) == inquiry->loop->header->block;
    return is_one ? phi : NULL;
}

static ir_value next_value(const struct inquiry *inquiry, ir_stmt phi)
{
    return ir_phi_argument(phi, ir_loop_back_edge(inquiry->loop->loop));
}

/* One iteration, folded to constants. */
struct turn {
    const struct inquiry *inquiry;
    struct turn *previous;
    struct pointer_map values;
};

static ir_value known_value(ir_value name, void *turn)
{
    ir_value value = pointer_map_get(&((struct turn *)turn)->values, name);
    return value ? value : name;
}

/* NAME itself if it is no constant. */
static ir_value value_in_turn(ir_value name, struct turn *turn)
{
    const struct inquiry *inquiry = turn->inquiry;
    if (pointer_map_get(&turn->values, name) || !lift_defining_block(inquiry->lift, name))
        return known_value(name, turn);
    ir_stmt phi = header_phi(inquiry, name);
    struct ir_computation computation;
    ir_value value = NULL;
    if (phi) {
        value = turn->previous ? value_in_turn(next_value(inquiry, phi), turn->previous)
                               : ir_phi_argument(phi, ir_loop_entry(inquiry->loop->loop));
    } else if (lift_defining_operation(name, &computation)) {
        for (int i = 0; i < computation.count; i++)
            value_in_turn(computation.operands[i], turn);
        value = ir_simplify(ir_value_definition(name),
                            &(struct ir_valuation){known_value, turn, false});
    }
    value = value && ir_value_is_constant(value) ? value : name;
    pointer_map_put(inquiry->lift->arena, &turn->values, name, value);
    return value;
}

/* Whether VALUE changes by one constant in each iteration, at least in its low bits. */
static bool is_steady(const struct inquiry *inquiry, ir_value value)
{
    struct ir_computation step;
    ir_stmt phi = header_phi(inquiry, value);
    if (!lift_defining_block(inquiry->lift, value) ||
        !lift_defining_operation(phi ? next_value(inquiry, phi) : value, &step) ||
        ir_type_kind(ir_value_type(value)) != IR_INTEGER)
        return false;
    bool adds = step.operation == IR_ADD && ir_value_is_constant(step.operands[1]);
    if (phi)
        return adds && step.operands[0] == value;
    return (adds || step.operation == IR_NOT || step.operation == IR_CONVERT) &&
           is_steady(inquiry, step.operands[0]);
}

static bool takes_remainder(struct inquiry *inquiry, ir_stmt stmt)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    int64_t constant = 0;
    if (computation.count == 2 && !ir_value_as_integer(computation.operands[1], &constant))
        return false;
    bool takes_low_bit = computation.operation == IR_CONVERT
                             ? ir_type_precision(ir_value_type(ir_stmt_result(stmt))) == 1
                             : computation.operation == IR_AND && constant == 1;
    bool divides =
        (computation.operation == IR_REMAINDER || computation.operation == IR_FLOOR_REMAINDER) &&
        constant == inquiry->period;
    if (!(divides || (takes_low_bit && inquiry->period == 2)) ||
        !is_steady(inquiry, computation.operands[0]))
        return false;
    if (divides)
        vec_push(inquiry->lift->arena, &inquiry->remainders, stmt);
    return true;
}

/* Whether VALUE is made of constants, remainders of steady values, and PHIs that are made so. */
static bool is_self_contained(struct inquiry *inquiry, ir_value value)
{
    vec_each (known, &inquiry->names)
        if (*known == value)
            return true;
    if (!lift_defining_block(inquiry->lift, value) || inquiry->names.count == MAX_NAMES)
        return ir_value_is_constant(value);
    vec_push(inquiry->lift->arena, &inquiry->names, value);
    ir_stmt stmt = ir_value_definition(value);
    if (header_phi(inquiry, value))
        return is_self_contained(inquiry, next_value(inquiry, stmt));
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return false;
    if (takes_remainder(inquiry, stmt))
        return true;
    struct ir_computation computation = ir_stmt_computation(stmt);
    for (int i = 0; i < computation.count; i++)
        if (!is_self_contained(inquiry, computation.operands[i]))
            return false;
    return true;
}

/* What is self-contained, and the same after one period, is so after each. */
static bool repeats(struct inquiry *inquiry, ir_value name, ir_value *values)
{
    if (!is_self_contained(inquiry, name))
        return false;
    struct turn turns[LONGEST_PERIOD + 1];
    for (int i = 0; i <= inquiry->period; i++)
        turns[i] = (struct turn){inquiry, i > 0 ? &turns[i - 1] : NULL, {0}};
    vec_each (each, &inquiry->names) {
        int64_t numbers[LONGEST_PERIOD + 1] = {0};
        for (int i = 0; i <= inquiry->period; i++)
            if (!ir_value_as_integer(value_in_turn(*each, &turns[i]), &numbers[i]))
                return false;
        if (numbers[inquiry->period] != numbers[0])
            return false;
    }
    for (int i = 0; i < inquiry->period; i++)
        values[i] = value_in_turn(name, &turns[i]);
    return true;
}

static bool has_repeating_value(struct inquiry inquiry, ir_stmt stmt, ir_stmt (*next)(ir_stmt))
{
    for (; stmt; stmt = next(stmt)) {
        struct inquiry own = inquiry;
        ir_value values[LONGEST_PERIOD] = {0};
        if (ir_stmt_result(stmt) && repeats(&own, ir_stmt_result(stmt), values) &&
            values[0] != values[1])
            return true;
    }
    return false;
}

ir_loop lift_find_cycle(struct lift *lift, int *period)
{
    vec_each (loop, &lift->loops)
        for (*period = 2; *period <= LONGEST_PERIOD && ir_loop_first_child((*loop)->loop);
             ++*period)
            vec_each (block, &lift->blocks) {
                struct inquiry inquiry = {.lift = lift, .loop = *loop, .period = *period};
                if (lift_loop_encloses(*loop, &(*block)->site) &&
                    (has_repeating_value(inquiry, ir_first_phi((*block)->block), ir_next_phi) ||
                     has_repeating_value(inquiry, ir_first_stmt((*block)->block), ir_next_stmt)))
                    return (*loop)->loop;
            }
    return NULL;
}

void lift_begin_cycle(struct lift *lift, ir_loop loop, int period)
{
    lift->cycle = lift_block_of(lift, ir_loop_header(loop))->loop;
    lift->period = period;
    for (int i = 0; i < period; i++) {
        struct phase phase = {.remainder = nest_add_counter(lift->nest, "phase")};
        phase.quotient = nest_add_counter(lift->nest, "round");
        vec_push(lift->arena, &lift->phases, phase);
    }
}

bool lift_repeats(struct lift *lift, ir_value name, ir_value *values, const struct need **needs)
{
    struct inquiry inquiry = {.lift = lift, .loop = lift->cycle, .period = lift->period};
    if (lift->phases.count == 0 || !repeats(&inquiry, name, values))
        return false;
    /* Remainders repeat only while the dividend neither wraps around nor turns negative. */
    vec_each (stmt, &inquiry.remainders) {
        const struct site *site = &lift_block_of(lift, ir_stmt_block(*stmt))->site;
        ir_value dividend = ir_stmt_computation(*stmt).operands[0];
        struct evolution exact = lift_exact_evolution(lift, dividend, site);
        if (!exact.value)
            return false;
        *needs = lift_new_need(lift, (struct need){.needs = {*needs, exact.needs},
                                                   .value = exact.value,
                                                   .maximum = INT64_MAX,
                                                   .site = site,
                                                   .subject = lift_describe(lift, dividend),
                                                   .location = ir_stmt_location(*stmt)});
    }
    return true;
}

/* NUMBERS, one for each turn, as a linear function of phase INDEX; invalid if they are none. */
static struct affine in_phase(const struct lift *lift, const int64_t *numbers, int index)
{
    int zero = (lift->period - index) % lift->period;
    int64_t step = numbers[(zero + 1) % lift->period] - numbers[zero];
    struct affine result =
        affine_offset(affine_term(lift->phases.items[index].remainder, step), numbers[zero]);
    for (int i = 0; i < lift->period; i++)
        result.invalid |= numbers[(zero + i) % lift->period] != numbers[zero] + i * step;
    return result;
}

struct evolution lift_periodic_evolution(struct lift *lift, ir_value name)
{
    struct evolution result = {.exact = true};
    ir_value values[LONGEST_PERIOD] = {0};
    int64_t numbers[LONGEST_PERIOD] = {0};
    if (!lift_repeats(lift, name, values, &result.needs))
        return (struct evolution){0};
    for (int i = 0; i < lift->period; i++)
        if (!ir_value_as_integer(values[i], &numbers[i]) || numbers[i] < 0 ||
            numbers[i] > INT32_MAX)
            return (struct evolution){0};
    for (int i = 0; i < lift->period && !result.value; i++)
        result.value = polynomial_of_affine(lift->arena, in_phase(lift, numbers, i));
    return result;
}

bool lift_has_phase(const struct lift *lift, polynomial value)
{
    vec_each (phase, &lift->phases)
        if (value && polynomial_mentions(value, phase->remainder))
            return true;
    return false;
}

void lift_define_phases(const struct lift *lift, polyhedron *domain)
{
    for (int i = 0; i < lift->phases.count; i++) {
        const struct phase *phase = &lift->phases.items[i];
        struct affine remainder = affine_variable(phase->remainder);
        struct affine whole = affine_add(affine_term(phase->quotient, lift->period), remainder);
        polyhedron_add_equality(
            lift->arena, domain,
            affine_subtract(affine_offset(affine_variable(lift->cycle->source.counter), i), whole));
        polyhedron_add(lift->arena, domain, remainder);
        polyhedron_add(lift->arena, domain,
                       affine_offset(affine_scale(remainder, -1), lift->period - 1));
    }
}

bool lift_check_phases(struct lift *lift)
{
    const struct lift_loop *loop = lift->cycle;
    bool fits = true;
    vec_each (phase, &lift->phases)
        fits &= !loop->first.invalid && affine_is_constant(&loop->first) &&
                !polyhedron_mentions(&loop->continues, phase->remainder);
    return fits || nest_refuse(lift->nest, loop->source.location,
                               "the bounds of the new loops are too complex");
}
