/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The range of each loop's counter, from its exit test, and comparisons as affine constraints.

   A counter rises by one in each iteration.  It starts at zero, except where the source's own
   variable starts at an outer counter: then it is that variable, or its negation, so that a
   triangular nest is not skewed.  A window, whose two ends move together, does start at zero. */
#include "lift.h"

#include <stdlib.h>

enum { MAX_TRACE = 6, MAX_EXIT_TESTS = 16, LONGEST_WINDOW_STEP = 4 };

static bool add_constraint(struct lift *lift, struct affine_condition *condition, polynomial value)
{
    struct affine constraint = lift_affine(lift, value);
    vec_push(lift->arena, &condition->constraints, affine_tighten(constraint));
    return !constraint.invalid;
}

static void add_range_need(struct lift *lift, struct affine_condition *condition,
                           struct evolution value, ir_value subject, int64_t minimum,
                           const struct site *site)
{
    int bits = ir_type_precision(ir_value_type(subject)) - 1;
    condition->needs = lift_new_need(
        lift, (struct need){.needs = {condition->needs, value.needs},
                            .value = value.value,
                            .minimum = minimum,
                            .maximum = bits == 63 ? INT64_MAX : (INT64_C(1) << bits) - 1,
                            .site = site,
                            .subject = lift_describe(lift, subject)});
}

/* An unsigned LESSER that would be negative is huge instead, and fails the comparison.  That is
   how compilers test a range, and how some loops count down to zero. */
static bool add_range_test(struct lift *lift, ir_value lesser, ir_value greater, int64_t gap,
                           const struct site *site, struct affine_condition *condition)
{
    ir_type type = ir_value_type(lesser);
    if (ir_type_kind(type) != IR_INTEGER || !ir_type_is_unsigned(type) ||
        ir_type_precision(type) < 32)
        return false;
    struct evolution low = lift_evolution(lift, lesser, site);
    struct evolution high = lift_evolution(lift, greater, site);
    if (!low.value || !high.value || low.exact || lift_is_invariant(lift, low.value) ||
        lift_has_kind(lift, low.value, VARIABLE_RECURRENCE) ||
        (ir_value_is_constant(greater) && !high.exact))
        return false;
    add_range_need(lift, condition, low, lesser,
                   ir_type_precision(type) == 64 ? INT64_MIN : INT32_MIN, site);
    add_range_need(lift, condition, high, greater, 0, site);
    add_constraint(lift, condition, low.value);
    polynomial room = polynomial_add_scaled(lift->arena, high.value, -1, low.value);
    add_constraint(lift, condition, polynomial_offset(lift->arena, room, -gap));
    return true;
}

/* LESSER + GAP <= GREATER. */
static bool add_order(struct lift *lift, ir_value lesser, ir_value greater, int64_t gap,
                      const struct site *site, struct affine_condition *condition)
{
    evolution_list lows = {0}, highs = {0};
    if (!add_range_test(lift, lesser, greater, gap, site, condition) &&
        !(lift_add_extremes(lift, lesser, IR_MAX, site, &lows) &&
          lift_add_extremes(lift, greater, IR_MIN, site, &highs)))
        return false;
    vec_each (low, &lows)
        vec_each (high, &highs) {
            polynomial room = polynomial_add_scaled(lift->arena, high->value, -1, low->value);
            add_constraint(lift, condition, polynomial_offset(lift->arena, room, -gap));
            condition->needs = lift_both_needs(lift, condition->needs,
                                               lift_both_needs(lift, low->needs, high->needs));
        }
    vec_each (constraint, &condition->constraints)
        if (constraint->invalid)
            return false;
    return true;
}

static bool is_order(enum ir_operation operation)
{
    return operation >= IR_LESS && operation <= IR_GREATER_EQUAL;
}

/* Adds the constraints under which an order COMPARISON has the given OUTCOME. */
static bool add_outcome(struct lift *lift, const struct ir_computation *comparison, bool outcome,
                        const struct site *site, struct affine_condition *condition)
{
    enum ir_operation operation = comparison->operation;
    int lesser = (operation == IR_LESS || operation == IR_LESS_EQUAL) != outcome;
    bool strict = (operation == IR_LESS || operation == IR_GREATER) == outcome;
    return add_order(lift, comparison->operands[lesser], comparison->operands[!lesser], strict,
                     site, condition);
}

/* The difference of the two sides, which is zero just when they are equal if it stays small. */
static struct evolution difference(struct lift *lift, const struct ir_computation *comparison,
                                   const struct site *site)
{
    struct evolution a = lift_evolution(lift, comparison->operands[0], site);
    struct evolution b = lift_evolution(lift, comparison->operands[1], site);
    struct evolution result = {polynomial_add_scaled(lift->arena, a.value, -1, b.value), false,
                               lift_both_needs(lift, a.needs, b.needs)};
    int precision = ir_type_precision(ir_value_type(comparison->operands[0]));
    result = lift_subtract_rows(lift, result);
    if (!result.value || precision == 64 ||
        (a.exact && b.exact && !lift_has_kind(lift, a.value, VARIABLE_RECURRENCE)))
        return result;
    int64_t limit = (INT64_C(1) << precision) - 1;
    result.needs =
        lift_new_need(lift, (struct need){.needs = {result.needs},
                                          .value = result.value,
                                          .minimum = -limit,
                                          .maximum = limit,
                                          .site = site,
                                          .subject = lift_describe(lift, comparison->operands[0])});
    return result;
}

bool lift_affine_condition(struct lift *lift, const struct ir_computation *comparison,
                           const struct site *site, struct affine_condition *condition)
{
    *condition = (struct affine_condition){0};
    if (ir_type_kind(ir_value_type(comparison->operands[0])) != IR_INTEGER)
        return false;
    if (is_order(comparison->operation)) {
        /* Keep the side that varies as the lesser, in case this is a test of a range. */
        bool left_varies =
            !lift_is_invariant(lift, lift_evolution(lift, comparison->operands[0], site).value);
        condition->negated = left_varies != (comparison->operation <= IR_LESS_EQUAL);
        return add_outcome(lift, comparison, !condition->negated, site, condition);
    }
    struct evolution gap = difference(lift, comparison, site);
    condition->negated = comparison->operation == IR_NOT_EQUAL;
    condition->needs = gap.needs;
    return add_constraint(lift, condition, gap.value) &&
           add_constraint(lift, condition, polynomial_scale(lift->arena, gap.value, -1));
}

static void add_need_at_start(struct lift *lift, struct lift_loop *loop, struct affine constraint,
                              int64_t offset)
{
    int counter = loop->source.counter;
    vec_each (start, &loop->starts) {
        struct affine first =
            affine_offset(affine_scale(affine_without(*start, counter), -1), offset);
        loop->needs = lift_new_need(
            lift, (struct need){.needs = {loop->needs},
                                .value = polynomial_of_affine(
                                    lift->arena, affine_substitute(constraint, counter, first)),
                                .maximum = INT64_MAX,
                                .site = &loop->outside,
                                .subject = nest_variable(lift->nest, counter)->name,
                                .location = loop->source.location});
    }
}

/* "While a != b" counts up to the bound, provided that it starts below and hits it. */
static bool add_inequality(struct lift *lift, struct lift_loop *loop,
                           const struct ir_computation *comparison,
                           struct affine_condition *condition)
{
    struct evolution gap = difference(lift, comparison, &loop->exiting->site);
    polynomial step = polynomial_coefficient(lift->arena, gap.value, loop->source.counter);
    if (!lift_is_invariant(lift, step) || step->count != 1)
        return false;
    struct monomial stride = step->terms[0];
    int64_t sign = stride.coefficient > 0 ? -1 : 1;
    stride.coefficient = llabs(stride.coefficient);
    polynomial steps_left = polynomial_constant(lift->arena, 0), rest = steps_left;
    each_term (term, gap.value) {
        struct monomial part = *term;
        bool divides =
            part.coefficient % stride.coefficient == 0 && monomial_divide(&part, &stride);
        part = divides ? part : *term;
        part.coefficient /= divides ? stride.coefficient : 1;
        polynomial *sum = divides ? &steps_left : &rest;
        *sum = polynomial_add_scaled(lift->arena, *sum, sign,
                                     polynomial_of_monomial(lift->arena, part));
    }
    if (!lift_is_invariant(lift, rest))
        return false;
    /* A step that is a parameter may be zero, which the quotient's needs rule out. */
    if (rest->count > 0 || stride.degree > 0) {
        struct evolution quotient =
            lift_exact_quotient(lift, rest, polynomial_of_monomial(lift->arena, stride));
        if (rest->count > 0)
            steps_left = polynomial_add_scaled(lift->arena, steps_left, 1, quotient.value);
        gap.needs = lift_both_needs(lift, gap.needs, quotient.needs);
    }
    condition->needs = lift_both_needs(lift, condition->needs, gap.needs);
    if (!add_constraint(lift, condition, polynomial_offset(lift->arena, steps_left, -1)))
        return false;
    add_need_at_start(lift, loop, vec_last(&condition->constraints), -1);
    return true;
}

/* Adds the constraints under which TEST has the given OUTCOME, at the exit of LOOP. */
static bool add_exit_test(struct lift *lift, struct lift_loop *loop,
                          const struct ir_computation *test, bool outcome,
                          struct affine_condition *condition)
{
    ir_type type = ir_value_type(test->operands[0]);
    if (ir_type_kind(type) == IR_BOOLEAN) {
        int64_t truth = 0;
        struct ir_computation parts[2];
        if (condition->constraints.count > MAX_EXIT_TESTS ||
            !lift_defining_operation(test->operands[0], &parts[0]))
            return false;
        if (test->operation == (outcome ? IR_AND : IR_OR))
            return lift_defining_operation(test->operands[1], &parts[1]) &&
                   add_exit_test(lift, loop, &parts[0], outcome, condition) &&
                   add_exit_test(lift, loop, &parts[1], outcome, condition);
        return (test->operation == IR_EQUAL || test->operation == IR_NOT_EQUAL) &&
               ir_value_as_integer(test->operands[1], &truth) &&
               add_exit_test(lift, loop, &parts[0],
                             outcome == ((test->operation == IR_EQUAL) == (truth != 0)), condition);
    }
    if (ir_type_kind(type) != IR_INTEGER && ir_type_kind(type) != IR_POINTER)
        return false;
    if (is_order(test->operation))
        return add_outcome(lift, test, outcome, &loop->exiting->site, condition);
    return test->operation == (outcome ? IR_NOT_EQUAL : IR_EQUAL) &&
           add_inequality(lift, loop, test, condition);
}

/* The PHI of LOOP's header that VALUE is computed from, if any. */
static ir_stmt header_phi_behind(struct lift_loop *loop, ir_value value, int depth)
{
    ir_stmt definition = ir_value_definition(value);
    if (!definition || !ir_loop_contains(loop->loop, ir_stmt_block(definition)))
        return NULL;
    if (ir_stmt_kind(definition) == IR_STMT_PHI)
        return ir_stmt_block(definition) == loop->header->block ? definition : NULL;
    struct ir_computation computation;
    ir_stmt phi = NULL;
    if (depth < MAX_TRACE && lift_defining_operation(value, &computation))
        for (int i = 0; i < computation.count && !phi; i++)
            phi = header_phi_behind(loop, computation.operands[i], depth + 1);
    return phi;
}

/* 1 or -1 if that is plainly what LOOP adds to PHI; otherwise 0. */
static int unit_step(struct lift *lift, struct lift_loop *loop, ir_stmt phi)
{
    struct ir_computation next;
    int64_t step = 0;
    if (!lift_defining_operation(ir_phi_argument(phi, ir_loop_back_edge(loop->loop)), &next) ||
        next.operation != IR_ADD || next.operands[0] != ir_stmt_result(phi) ||
        !polynomial_is_constant(lift_evolution_at_definition(lift, next.operands[1]).value, &step))
        return 0;
    return llabs(step) == 1 ? (int)step : 0;
}

/* The variable that a loop's exit test compares with BOUND. */
struct tested {
    ir_stmt phi;
    int step;
    ir_value bound;
};

/* Whether START moves in small steps with the outer counters, and an end of the loop with it. */
static bool begins_window(struct lift *lift, struct lift_loop *loop, const struct tested *variable,
                          struct affine start)
{
    each_term (term, &start)
        if (nest_is_counter(lift->nest, term->variable) &&
            llabs(term->coefficient) > LONGEST_WINDOW_STEP)
            return false;
    evolution_list ends = {0};
    if (!nest_mentions_counter(lift->nest, &start) ||
        !lift_add_extremes(lift, variable->bound, variable->step > 0 ? IR_MIN : IR_MAX,
                           &loop->exiting->site, &ends))
        return false;
    vec_each (end, &ends) {
        struct affine length = affine_subtract(polynomial_to_affine(end->value), start);
        if (!length.invalid && !nest_mentions_counter(lift->nest, &length))
            return true;
    }
    return false;
}

/* A look at the bound may have led to variables of LOOP, which then count from zero. */
static bool has_evolutions(const struct lift *lift, const struct lift_loop *loop)
{
    for (ir_stmt phi = ir_first_phi(loop->header->block); phi; phi = ir_next_phi(phi))
        if (pointer_map_get(&lift->evolutions, ir_stmt_result(phi)))
            return true;
    return false;
}

/* A variable that rises from a maximum, or falls from a minimum, is the only one that can be
   expressed in the counter. */
static void start_at_extreme(struct lift *lift, struct lift_loop *loop,
                             const struct tested *variable)
{
    ir_value name = ir_stmt_result(variable->phi);
    evolution_list parts = {0};
    polyhedron starts = {0};
    const struct need *needs = NULL;
    if (ir_type_kind(ir_value_type(name)) != IR_INTEGER ||
        !lift_add_extremes(lift, ir_phi_argument(variable->phi, ir_loop_entry(loop->loop)),
                           variable->step > 0 ? IR_MAX : IR_MIN, &loop->outside, &parts))
        return;
    struct affine origin = affine_constant(0);
    vec_each (part, &parts) {
        struct affine start = lift_affine(lift, part->value);
        if (start.invalid)
            return;
        vec_push(lift->arena, &starts, start);
        origin = begins_window(lift, loop, variable, start) ? start : origin;
        needs = lift_both_needs(lift, needs, part->needs);
    }
    if (has_evolutions(lift, loop))
        return;
    struct affine value = affine_add(origin, affine_term(loop->source.counter, variable->step));
    vec_each (start, &starts)
        polyhedron_add(lift->arena, &loop->starts,
                       affine_scale(affine_subtract(value, *start), variable->step));
    loop->first.invalid = true;
    lift_remember(lift, name,
                  (struct evolution){polynomial_of_affine(lift->arena, value),
                                     ir_type_overflow_is_undefined(ir_value_type(name)), needs});
}

static void start_with_variable(struct lift *lift, struct lift_loop *loop,
                                const struct tested *variable)
{
    ir_value initial = ir_phi_argument(variable->phi, ir_loop_entry(loop->loop));
    polynomial value = lift_evolution(lift, initial, &loop->outside).value;
    struct affine start = lift_affine(lift, value);
    if (!value)
        start_at_extreme(lift, loop, variable);
    else if (!start.invalid && nest_mentions_counter(lift->nest, &start) &&
             !begins_window(lift, loop, variable, start) && !has_evolutions(lift, loop))
        loop->first = affine_scale(start, variable->step);
}

static void choose_start(struct lift *lift, struct lift_loop *loop,
                         const struct ir_computation *test)
{
    int side = header_phi_behind(loop, test->operands[0], 0) == NULL;
    ir_stmt phi = header_phi_behind(loop, test->operands[side], 0);
    nest_variable(lift->nest, loop->source.counter)->name =
        lift_counter_name(lift, phi, loop->source.depth);
    struct tested variable = {phi, phi ? unit_step(lift, loop, phi) : 0, test->operands[!side]};
    if (variable.step != 0)
        start_with_variable(lift, loop, &variable);
    if (!loop->first.invalid)
        polyhedron_add(lift->arena, &loop->starts,
                       affine_subtract(affine_variable(loop->source.counter), loop->first));
}

bool lift_loop_range(struct lift *lift, struct lift_loop *loop)
{
    if (loop->examined)
        return loop->counted;
    loop->examined = true;
    const ir_edge exits[] = {loop->earlier_exit, loop->exit};
    const int first = loop->earlier_exit == NULL;
    struct affine_condition condition = {0};
    for (int i = first; i < 2; i++) {
        struct ir_computation test = ir_stmt_computation(ir_last_stmt(ir_edge_source(exits[i])));
        if (i == first)
            choose_start(lift, loop, &test);
        if (!add_exit_test(lift, loop, &test, !ir_edge_is_true(exits[i]), &condition))
            return false;
    }
    loop->needs = lift_both_needs(lift, loop->needs, condition.needs);
    vec_each (constraint, &condition.constraints)
        if (constraint_bounds(constraint, loop->source.counter, UPPER))
            polyhedron_add(lift->arena, &loop->continues, *constraint);
        else if (!solver_implies(lift->nest->solver, &loop->starts, *constraint))
            add_need_at_start(lift, loop, *constraint, 0);
    loop->counted = loop->continues.count > 0;
    return loop->counted;
}

bool lift_final_counter(struct lift *lift, struct lift_loop *loop, struct affine *final)
{
    if (!lift_loop_range(lift, loop) || loop->first.invalid || loop->continues.count != 1 ||
        affine_coefficient(&loop->continues.items[0], loop->source.counter) != -1)
        return false;
    *final = affine_offset(affine_without(loop->continues.items[0], loop->source.counter), 1);
    return true;
}

polyhedron lift_loop_domain(struct lift *lift, const struct lift_loop *loop, bool before_test)
{
    int counter = loop->source.counter;
    polyhedron domain = polyhedron_intersect(lift->arena, &loop->outside.domain, &loop->starts);
    struct affine tested = affine_offset(affine_variable(counter), before_test ? -1 : 0);
    vec_each (constraint, &loop->continues)
        polyhedron_add(lift->arena, &domain, affine_substitute(*constraint, counter, tested));
    if (loop == lift->cycle)
        lift_define_phases(lift, &domain);
    return domain;
}

void lift_need_entry_in_range(struct lift *lift, struct lift_loop *loop)
{
    if (loop->entry_assumed)
        return;
    loop->entry_assumed = true;
    vec_each (constraint, &loop->continues)
        add_need_at_start(lift, loop, *constraint, -1);
    lift_commit(lift, (struct evolution){.needs = loop->needs}, true);
}
