/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The expression that computes each value of the region, from loads, counters and scalars. */
#include "lift.h"

#include <string.h>

#include "weft/build.h"

/* The polynomial of VALUE, if computing it from the counters asks nothing new of the guard. */
static polynomial free_polynomial(struct lift *lift, ir_value value)
{
    struct evolution evolution = lift_evolution_at_definition(lift, value);
    if (!evolution.value ||
        (evolution.needs && !pointer_map_get(&lift->committed, evolution.needs)) ||
        lift_has_kind(lift, evolution.value, VARIABLE_RECURRENCE) ||
        lift_has_kind(lift, evolution.value, VARIABLE_ROW) ||
        lift_is_swapped(lift, evolution.value) || lift_needs_new_load(lift, evolution.value))
        return NULL;
    lift_commit(lift, evolution, false);
    return evolution.value;
}

static struct array *carried_scalar(struct lift *lift, ir_stmt phi)
{
    vec_each (carried, &lift->carried)
        if (carried->phi == phi)
            return carried->scalar;
    return NULL;
}

/* The scalar that VALUE reads just outside LOOP, if it is one that loops carry. */
static struct array *scalar_read_by(struct lift *lift, const struct expression *value,
                                    const struct lift_loop *loop)
{
    const struct expression *real = expression_is(value, IR_COMPLEX) ? value->operands[0] : value;
    if (real->kind != EXPRESSION_LOAD || real->site->loop != loop->outside.loop)
        return NULL;
    struct array *scalar = real->access->array;
    const struct array *imaginary = pointer_map_get(&lift->imaginary_parts, scalar);
    const struct access *second = real == value ? NULL : value->operands[1]->access;
    if ((real != value && (!second || value->operands[1]->position != real->position)) ||
        imaginary != (second ? second->array : NULL))
        return NULL;
    vec_each (carried, &lift->carried)
        if (carried->scalar == scalar)
            return scalar;
    return NULL;
}

/* A loop that goes on with the scalar of the loop before it, or around it, uses the same one. */
static struct array *scalar_to_continue(struct lift *lift, const struct expression *initial,
                                        const struct lift_loop *loop)
{
    struct array *scalar = scalar_read_by(lift, initial, loop);
    vec_each (carried, &lift->carried)
        if (carried->loop == loop && carried->scalar == scalar)
            return NULL;
    return scalar;
}

static struct expression *of_header_phi(struct lift *lift, ir_stmt phi, struct lift_loop *loop)
{
    ir_value name = ir_stmt_result(phi);
    polynomial index = free_polynomial(lift, name);
    if (index)
        return expression_index(lift->nest, ir_value_type(name), index);
    struct expression *initial =
        lift_expression(lift, ir_phi_argument(phi, ir_loop_entry(loop->loop)), &loop->outside);
    struct array *scalar = scalar_to_continue(lift, initial, loop);
    if (!scalar)
        scalar = lift_new_variable(lift, name, loop->outside.loop);
    lift_write(lift, scalar, &loop->outside, loop->source.first_position - 1, initial);
    vec_push(lift->arena, &lift->carried, ((struct carried_scalar){phi, scalar, loop}));
    return lift_read(lift, scalar, ir_value_type(name), &loop->header->site,
                     loop->header->first_position);
}

/* GCC has split sqrt(x) into the instruction and, for a negative x, a call that sets errno.  The
   instruction gives the same result on both paths. */
static ir_stmt square_root_instruction(ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    if (ir_block_predecessor_count(block) != 2)
        return NULL;
    for (int i = 0; i < 2; i++) {
        ir_stmt fast = ir_value_definition(ir_phi_argument(phi, ir_block_predecessor(block, i)));
        ir_stmt slow = ir_value_definition(ir_phi_argument(phi, ir_block_predecessor(block, !i)));
        if (fast && slow && ir_stmt_kind(fast) == IR_STMT_CALL &&
            ir_stmt_kind(slow) == IR_STMT_CALL && ir_call_effect(slow) == IR_CALL_SETS_DOMAIN &&
            ir_call_effect(fast) == IR_CALL_CONSTANT && strcmp(ir_call_name(fast), "SQRT") == 0 &&
            ir_stmt_computation(fast).operands[0] == ir_stmt_computation(slow).operands[0])
            return fast;
    }
    return NULL;
}

static struct expression *of_call(struct lift *lift, ir_stmt call, const struct site *site)
{
    struct ir_computation arguments = ir_stmt_computation(call);
    struct expression *result = arena_new(lift->arena, struct expression);
    ir_value typical = ir_stmt_result(call) ? ir_stmt_result(call) : arguments.operands[0];
    *result = (struct expression){.kind = EXPRESSION_CALL,
                                  .type = ir_value_type(typical),
                                  .count = arguments.count,
                                  .origin = call};
    for (int i = 0; i < arguments.count; i++)
        result->operands[i] = lift_expression(lift, arguments.operands[i], site);
    return result;
}

static struct expression *of_merge(struct lift *lift, ir_stmt phi, const struct lift_block *block)
{
    ir_stmt square_root = square_root_instruction(phi);
    if (square_root)
        return of_call(lift, square_root, &block->site);
    struct expression *merged = lift_clamp_expression(lift, phi, &block->site);
    if (merged)
        return merged;
    for (int i = ir_block_predecessor_count(block->block) - 1; i >= 0; i--) {
        ir_edge edge = ir_block_predecessor(block->block, i);
        struct expression *incoming =
            lift_expression(lift, ir_phi_argument(phi, edge), &block->site);
        struct expression *taken =
            merged ? lift_edge_predicate(lift, edge, ir_block_dominator(block->block)) : NULL;
        merged = taken ? lift_operation(lift, IR_SELECT, incoming->type, taken, incoming, merged)
                       : incoming;
    }
    return merged;
}

struct expression *lift_affine_comparison(struct lift *lift,
                                          const struct ir_computation *comparison,
                                          const struct site *site)
{
    struct affine_condition condition;
    if (!lift_affine_condition(lift, comparison, site, &condition) ||
        lift_needs_are_doubtful(lift, condition.needs))
        return NULL;
    for (int i = 0; i < 2; i++)
        if (lift_needs_new_load(lift, lift_evolution(lift, comparison->operands[i], site).value))
            return NULL;
    vec_each (constraint, &condition.constraints)
        if (lift_needs_new_load(lift, polynomial_of_affine(lift->arena, *constraint)))
            return NULL;
    struct expression *all = NULL;
    vec_each (constraint, &condition.constraints) {
        polynomial value = polynomial_of_affine(lift->arena, *constraint);
        lift_commit(lift, (struct evolution){value, true, condition.needs}, true);
        all = expression_and(lift->nest, all, expression_test(lift->nest, *constraint));
    }
    return condition.negated ? expression_not(lift->nest, all) : all;
}

static struct expression *of_computation(struct lift *lift,
                                         const struct ir_computation *computation, ir_type type,
                                         const struct site *site)
{
    struct expression *operands[IR_MAX_OPERANDS] = {0};
    bool compares = ir_is_comparison(computation->operation);
    struct expression *result = compares ? lift_affine_comparison(lift, computation, site) : NULL;
    if (!result) {
        for (int i = 0; i < computation->count; i++)
            operands[i] = lift_expression(lift, computation->operands[i], site);
        if (computation->operation == IR_COPY)
            return operands[0];
        bool is_equality = computation->operation == IR_EQUAL;
        for (int truth = 0; truth < 2; truth++)
            if ((is_equality || computation->operation == IR_NOT_EQUAL) &&
                expression_is_truth(operands[1], truth))
                result =
                    is_equality == truth ? operands[0] : expression_not(lift->nest, operands[0]);
    }
    if (!result)
        result = lift_operation(lift, computation->operation, compares ? ir_boolean_type() : type,
                                operands[0], operands[1], operands[2]);
    if (!ir_types_match(result->type, type))
        result = expression_operation(lift->nest, IR_CONVERT, type, result, NULL, NULL);
    return result;
}

static struct expression *locate(struct lift *lift, struct expression *expression, ir_stmt stmt)
{
    if (expression && !expression->site) {
        expression->site = &lift_block_of(lift, ir_stmt_block(stmt))->site;
        expression->position = lift_position(lift, stmt);
        expression->origin = expression->origin ? expression->origin : stmt;
        for (int i = 0; i < 2 && expression_is(expression, IR_COMPLEX); i++)
            locate(lift, expression->operands[i], stmt);
    }
    return expression;
}

struct expression *lift_comparison(struct lift *lift, const struct ir_computation *comparison,
                                   const struct site *site)
{
    return of_computation(lift, comparison, ir_boolean_type(), site);
}

struct expression *lift_condition(struct lift *lift, ir_stmt stmt, const struct site *site)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    return locate(lift, lift_comparison(lift, &computation, site), stmt);
}

/* Stands in for an expression that cannot be modelled, until the refusal is noticed. */
static struct expression *placeholder(struct lift *lift, ir_type type)
{
    return expression_value(lift->nest, ir_zero(type));
}

struct statement *lift_call_statement(struct lift *lift, ir_stmt call, const struct site *site)
{
    struct statement *statement = pointer_map_get(&lift->calls, call);
    if (!statement) {
        statement = lift_add_statement(lift, site, lift_position(lift, call), NULL,
                                       locate(lift, of_call(lift, call, site), call));
        pointer_map_put(lift->arena, &lift->calls, call, statement);
    }
    return statement;
}

static struct expression *of_errno_call(struct lift *lift, ir_stmt call, const struct site *site)
{
    struct statement *statement = lift_call_statement(lift, call, site);
    struct array *result =
        lift_new_scalar(lift, ir_call_name(call), statement->value->type, site->loop);
    statement->target = lift_scalar_access(lift, result, site, true);
    return lift_read(lift, result, result->type, site, statement->position + 1);
}

static struct expression *of_definition(struct lift *lift, ir_stmt stmt, struct lift_block *block)
{
    ir_value name = ir_stmt_result(stmt);
    ir_type type = ir_value_type(name);
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_PHI:
        return block->loop && block == block->loop->header ? of_header_phi(lift, stmt, block->loop)
                                                           : of_merge(lift, stmt, block);
    case IR_STMT_LOAD: {
        struct expression *loaded = lift_loaded_expression(lift, stmt, &block->site);
        return loaded ? loaded : placeholder(lift, type);
    }
    case IR_STMT_CALL:
        return ir_call_effect(stmt) == IR_CALL_CONSTANT ? of_call(lift, stmt, &block->site)
                                                        : of_errno_call(lift, stmt, &block->site);
    case IR_STMT_OPERATION: {
        struct ir_computation computation = ir_stmt_computation(stmt);
        return of_computation(lift, &computation, type, &block->site);
    }
    default: {
        polynomial address = free_polynomial(lift, name);
        if (address)
            return expression_index(lift->nest, type, address);
        nest_refuse(lift->nest, ir_stmt_location(stmt),
                    "the address '%s' is not a linear function of the counters",
                    lift_describe(lift, name));
        return placeholder(lift, type);
    }
    }
}

static struct expression *index_of(struct lift *lift, struct affine function)
{
    return expression_index(lift->nest, ir_integer_type(64, false),
                            polynomial_of_affine(lift->arena, function));
}

static struct expression *combine(struct lift *lift, enum ir_operation operation,
                                  struct expression *a, struct expression *b)
{
    return a ? expression_operation(lift->nest, operation, a->type, a, b, NULL) : b;
}

static struct expression *final_counter(struct lift *lift, const struct lift_loop *loop)
{
    int counter = loop->source.counter;
    struct expression *final = NULL;
    vec_each (bound, &loop->continues) {
        int64_t step = -affine_coefficient(bound, counter);
        struct expression *end =
            index_of(lift, affine_offset(affine_without(*bound, counter), step));
        if (step != 1)
            end = combine(lift, IR_FLOOR_DIVIDE, end, index_of(lift, affine_constant(step)));
        final = combine(lift, IR_MIN, final, end);
    }
    vec_each (start, &loop->starts)
        final = combine(lift, IR_MAX, final,
                        index_of(lift, affine_scale(affine_without(*start, counter), -1)));
    return final;
}

/* The value after LOOP of something linear in its counter; null for anything else. */
static struct expression *closed_form(struct lift *lift, ir_value value, struct lift_loop *loop)
{
    struct nest *nest = lift->nest;
    polynomial index =
        lift_defining_block(lift, value)->loop == loop ? free_polynomial(lift, value) : NULL;
    polynomial step = polynomial_coefficient(lift->arena, index, loop->source.counter);
    if (!step || polynomial_mentions(step, loop->source.counter) ||
        (loop == lift->cycle && lift_has_phase(lift, index)))
        return NULL;
    ir_type wrapping = ir_integer_type(64, true);
    struct expression *trips =
        expression_operation(nest, IR_CONVERT, wrapping, final_counter(lift, loop), NULL, NULL);
    polynomial start = polynomial_without(lift->arena, index, loop->source.counter);
    struct expression *sum =
        combine(lift, IR_ADD, expression_index(nest, wrapping, start),
                combine(lift, IR_MULTIPLY, expression_index(nest, wrapping, step), trips));
    return expression_operation(nest, IR_CONVERT, ir_value_type(value), sum, NULL, NULL);
}

/* Of the VALUES for each turn of the cycle, that for the turn at which its loop ends. */
static struct expression *at_last_turn(struct lift *lift, struct expression **values)
{
    struct expression *turn = combine(lift, IR_REMAINDER, final_counter(lift, lift->cycle),
                                      index_of(lift, affine_constant(lift->period)));
    struct expression *result = values[0];
    for (int i = 1; i < lift->period; i++) {
        struct expression *is_last =
            expression_operation(lift->nest, IR_EQUAL, ir_boolean_type(), turn,
                                 index_of(lift, affine_constant(i)), NULL);
        result =
            expression_operation(lift->nest, IR_SELECT, result->type, is_last, values[i], result);
    }
    return result;
}

/* The value after the cycle's loop of a pointer that it swaps or an integer that repeats; null for
   anything else. */
static struct expression *after_cycle(struct lift *lift, ir_value value)
{
    struct lift_loop *loop = lift->cycle;
    struct expression *values[LONGEST_PERIOD] = {0};
    vec_each (swap, &lift->swaps)
        for (int i = 0; i < lift->period; i++)
            for (int turn = 0; turn < lift->period && ir_stmt_result(swap->phis[i]) == value;
                 turn++)
                values[turn] =
                    lift_expression(lift,
                                    ir_phi_argument(swap->phis[(i + turn) % lift->period],
                                                    ir_loop_entry(loop->loop)),
                                    &loop->outside);
    ir_value constants[LONGEST_PERIOD];
    const struct need *needs = NULL;
    if (lift_repeats(lift, value, constants, &needs) && !needs)
        for (int turn = 0; turn < lift->period; turn++)
            values[turn] = expression_value(lift->nest, constants[turn]);
    return values[0] ? at_last_turn(lift, values) : NULL;
}

/* The scalar carried by LOOP that holds VALUE when the loop ends, if there is one. */
static struct array *scalar_at_exit(struct lift *lift, ir_value value, struct lift_loop *loop)
{
    for (ir_stmt phi = ir_first_phi(loop->header->block); phi; phi = ir_next_phi(phi))
        if (loop->tests_last ? value == ir_phi_argument(phi, ir_loop_back_edge(loop->loop))
                             : value == ir_stmt_result(phi) && !loop->loops_before_test) {
            lift_expression(lift, ir_stmt_result(phi), &loop->header->site);
            return carried_scalar(lift, phi);
        }
    return NULL;
}

static struct expression *after_loop(struct lift *lift, ir_value value, struct lift_loop *loop)
{
    struct expression *result = pointer_map_get(&loop->exit_values, value);
    if (result || (result = closed_form(lift, value, loop)) ||
        (loop == lift->cycle && (result = after_cycle(lift, value))))
        return result;
    struct array *scalar = scalar_at_exit(lift, value, loop);
    if (!scalar) {
        const struct site *exit = &loop->exiting->site;
        scalar = lift_new_variable(lift, value, loop->outside.loop);
        lift_write(lift, scalar, exit, loop->exiting->last_position - 2,
                   lift_expression(lift, value, exit));
    }
    result = lift_read(lift, scalar, ir_value_type(value), &loop->outside,
                       loop->source.last_position + 1);
    pointer_map_put(lift->arena, &loop->exit_values, value, result);
    return result;
}

struct expression *lift_expression(struct lift *lift, ir_value value, const struct site *use)
{
    struct ir_computation comparison;
    if (ir_embedded_comparison(value, &comparison))
        return lift_comparison(lift, &comparison, use);
    struct lift_block *block = lift_defining_block(lift, value);
    if (!block)
        return expression_value(lift->nest, value);
    struct lift_loop *left = NULL;
    for (struct lift_loop *loop = block->loop; !lift_loop_encloses(loop, use);
         loop = lift_loop_at(&loop->outside))
        left = loop;
    if (left)
        return after_loop(lift, value, left);
    struct expression *result = pointer_map_get(&lift->expressions, value);
    if (!result) {
        ir_stmt definition = ir_value_definition(value);
        result = locate(lift, of_definition(lift, definition, block), definition);
        pointer_map_put(lift->arena, &lift->expressions, value, result);
    }
    return result;
}
