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

/* The block whose test decides between the two ways to PHI; null if there is none.  ARMS gets the
   value of PHI for each outcome. */
static const struct lift_block *fork_before(struct lift *lift, ir_stmt phi, ir_value arms[2])
{
    ir_block join = ir_stmt_block(phi);
    const struct lift_block *own = lift_block_of(lift, join),
                            *fork = lift_block_of(lift, ir_block_dominator(join));
    ir_stmt branch = fork && fork->loop == own->loop ? ir_last_stmt(fork->block) : NULL;
    if (!branch || ir_stmt_kind(branch) != IR_STMT_BRANCH || ir_block_predecessor_count(join) != 2)
        return NULL;
    arms[0] = arms[1] = NULL;
    for (int i = 0; i < 2; i++) {
        ir_edge last = ir_block_predecessor(join, i), first = last;
        if (ir_edge_source(last) != fork->block &&
            ir_block_predecessor_count(ir_edge_source(last)) == 1)
            first = ir_block_predecessor(ir_edge_source(last), 0);
        if (ir_edge_source(first) == fork->block)
            arms[ir_edge_is_true(first)] = ir_phi_argument(phi, last);
    }
    return arms[0] && arms[1] ? fork : NULL;
}

/* GCC leaves "i + w >= n ? n - 1 : i + w" as a branch, though it is a minimum. */
static bool add_clamp(struct lift *lift, ir_stmt phi, enum ir_operation extreme,
                      const struct site *site, evolution_list *parts)
{
    ir_value arms[2];
    const struct lift_block *fork = fork_before(lift, phi, arms);
    if (!fork)
        return false;
    struct ir_computation test = ir_stmt_computation(ir_last_stmt(fork->block));
    struct affine_condition condition;
    if (!lift_affine_condition(lift, &test, &fork->site, &condition) ||
        condition.constraints.count != 1)
        return false;
    struct evolution taken = lift_exact_evolution(lift, arms[!condition.negated], site),
                     other = lift_exact_evolution(lift, arms[condition.negated], site);
    struct affine lead = affine_scale(
        lift_affine(lift, polynomial_add_scaled(lift->arena, taken.value, -1, other.value)),
        extreme == IR_MAX ? 1 : -1);
    /* A tie may go to either. */
    struct affine tie = affine_subtract(lead, condition.constraints.items[0]);
    if (tie.invalid || !affine_is_constant(&tie) || tie.constant < 0 || tie.constant > 1)
        return false;
    taken.needs = lift_both_needs(lift, taken.needs, condition.needs);
    vec_push(lift->arena, parts, taken);
    vec_push(lift->arena, parts, other);
    return parts->count <= MAX_PARTS;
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
        return add_clamp(lift, ir_value_definition(value), extreme, site, parts);
    if (!lift_defining_operation(value, &computation))
        return false;
    ir_type type = ir_value_type(value), from = ir_value_type(computation.operands[0]);
    if (computation.operation == extreme)
        return lift_add_extremes(lift, computation.operands[0], extreme, site, parts) &&
               lift_add_extremes(lift, computation.operands[1], extreme, site, parts);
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
