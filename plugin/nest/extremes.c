/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bounds that are the least or the greatest of a few polynomials. */
#include "lift.h"

enum { MAX_PARTS = 6 };

bool lift_defining_operation(ir_value value, struct ir_computation *computation)
{
    ir_stmt definition = ir_value_definition(value);
    if (!definition || ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return false;
    *computation = ir_stmt_computation(definition);
    return true;
}

/* One of the two ways to a PHI. */
struct arm {
    ir_value value;
    const struct site *site;
};

/* The fork before PHI, with the way to PHI for each outcome of its test in ARMS; null if either way
   has more than one block. */
static const struct lift_block *find_arms(struct lift *lift, ir_stmt phi, struct arm arms[2])
{
    ir_block join = ir_stmt_block(phi);
    const struct lift_block *fork = lift_fork_before(lift, lift_block_of(lift, join));
    if (!fork)
        return NULL;
    for (int i = 0; i < 2; i++) {
        ir_edge last = ir_block_predecessor(join, i), first = last;
        ir_block source = ir_edge_source(last);
        if (source != fork->block && ir_block_predecessor_count(source) == 1)
            first = ir_block_predecessor(source, 0);
        if (ir_edge_source(first) == fork->block)
            arms[ir_edge_is_true(first)] =
                (struct arm){ir_phi_argument(phi, last), &lift_block_of(lift, source)->site};
    }
    return arms[0].value && arms[1].value ? fork : NULL;
}

/* What is not negative just when the test of FORK holds, if that compares the order of integers. */
static struct evolution room_in_test(struct lift *lift, const struct lift_block *fork)
{
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(fork->block));
    if (test.operation < IR_LESS || test.operation > IR_GREATER_EQUAL ||
        ir_type_kind(ir_value_type(test.operands[0])) != IR_INTEGER)
        return (struct evolution){0};
    int greater = test.operation <= IR_LESS_EQUAL;
    bool is_strict = test.operation == IR_LESS || test.operation == IR_GREATER;
    return lift_room(lift, test.operands[!greater], test.operands[greater], is_strict, &fork->site);
}

/* GCC leaves "i + w >= n ? n - 1 : i + w" as a branch, though it is a minimum. */
static bool add_clamp(struct lift *lift, ir_stmt phi, enum ir_operation extreme,
                      evolution_list *parts)
{
    struct arm arms[2] = {0};
    const struct lift_block *fork = find_arms(lift, phi, arms);
    if (!fork)
        return false;
    struct evolution room = room_in_test(lift, fork), values[2];
    for (int i = 0; i < 2; i++)
        values[i] = lift_exact_evolution(lift, arms[i].value, arms[i].site);
    polynomial lead = polynomial_add_scaled(lift->arena, values[extreme == IR_MAX].value, -1,
                                            values[extreme != IR_MAX].value);
    /* A tie may go to either. */
    int64_t tie = 0;
    if (!polynomial_is_constant(polynomial_add_scaled(lift->arena, lead, -1, room.value), &tie) ||
        tie < 0 || tie > 1)
        return false;
    pointer_map_put(lift->arena, &lift->clamps, phi, phi);
    values[0].needs = lift_both_needs(lift, values[0].needs, room.needs);
    for (int i = 0; i < 2; i++)
        vec_push(lift->arena, parts, values[i]);
    return parts->count <= MAX_PARTS;
}

struct expression *lift_clamp_expression(struct lift *lift, ir_stmt phi, const struct site *site)
{
    struct arm arms[2] = {0};
    const struct lift_block *fork =
        pointer_map_get(&lift->clamps, phi) ? find_arms(lift, phi, arms) : NULL;
    if (!fork)
        return NULL;
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(fork->block));
    struct expression *sides[2], *values[2];
    for (int i = 0; i < 2; i++) {
        sides[i] = lift_expression(lift, test.operands[i], site);
        values[i] = lift_expression(lift, arms[i].value, site);
    }
    struct expression *holds =
        lift_operation(lift, test.operation, ir_boolean_type(), sides[0], sides[1], NULL);
    return lift_operation(lift, IR_SELECT, values[1]->type, holds, values[1], values[0]);
}

static bool add_magnitude(struct lift *lift, ir_value operand, const struct site *site,
                          evolution_list *parts)
{
    struct evolution part = lift_exact_evolution(lift, operand, site);
    vec_push(lift->arena, parts, part);
    part.value = polynomial_scale(lift->arena, part.value, -1);
    vec_push(lift->arena, parts, part);
    return part.value && parts->count <= MAX_PARTS;
}

bool lift_add_extremes(struct lift *lift, ir_value value, enum ir_operation extreme,
                       const struct site *site, evolution_list *parts)
{
    struct evolution whole = lift_exact_evolution(lift, value, site);
    struct ir_computation computation;
    if (whole.value) {
        vec_push(lift->arena, parts, whole);
        return parts->count <= MAX_PARTS;
    }
    const struct lift_block *block = lift_defining_block(lift, value);
    if (!block || !lift_loop_encloses(block->loop, site))
        return false;
    if (ir_stmt_kind(ir_value_definition(value)) == IR_STMT_PHI)
        return add_clamp(lift, ir_value_definition(value), extreme, parts);
    if (!lift_defining_operation(value, &computation))
        return false;
    ir_type type = ir_value_type(value), from = ir_value_type(computation.operands[0]);
    if (computation.operation == extreme)
        return lift_add_extremes(lift, computation.operands[0], extreme, site, parts) &&
               lift_add_extremes(lift, computation.operands[1], extreme, site, parts);
    if (computation.operation == IR_ABS && extreme == IR_MAX && ir_type_overflow_is_undefined(type))
        return add_magnitude(lift, computation.operands[0], site, parts);
    if (computation.operation == IR_CONVERT && ir_type_kind(from) == IR_INTEGER &&
        !ir_type_is_unsigned(type) && ir_type_precision(type) > ir_type_precision(from))
        return lift_add_extremes(lift, computation.operands[0], extreme, site, parts);
    int64_t offset = 0;
    int first = parts->count;
    if (computation.operation != IR_ADD || !ir_type_overflow_is_undefined(type) ||
        !ir_value_as_integer(computation.operands[1], &offset) ||
        !lift_add_extremes(lift, computation.operands[0], extreme, site, parts))
        return false;
    for (int i = first; i < parts->count; i++)
        parts->items[i].value = polynomial_offset(lift->arena, parts->items[i].value, offset);
    return true;
}
