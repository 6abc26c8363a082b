/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two or three pointers that change places in each iteration of a loop.

   The region is lifted as if every iteration were the first of its cycle, with one shape for all
   the arrays of a ring.  cycle.c then makes the statements of the others. */
#include "lift.h"

/* The PHIs from PHI round to itself; 0 if they make no ring. */
static int find_ring(const struct lift_loop *loop, ir_stmt phi, ir_stmt *ring)
{
    ir_stmt next = phi;
    for (int count = 0; count < LONGEST_PERIOD;) {
        ring[count++] = next;
        next = ir_value_definition(ir_phi_argument(next, ir_loop_back_edge(loop->loop)));
        if (next == phi)
            return count;
        if (!next || ir_stmt_kind(next) != IR_STMT_PHI ||
            ir_stmt_block(next) != loop->header->block)
            break;
    }
    return 0;
}

static bool has_other_cycle(const struct lift *lift, const struct lift_loop *loop, int period)
{
    return lift->cycle && (lift->cycle != loop || lift->period != period);
}

bool lift_find_swap(struct lift *lift, struct lift_loop *loop, ir_stmt phi)
{
    struct swap swap = {0};
    int period = find_ring(loop, phi, swap.phis);
    if (period < 2 || ir_type_kind(ir_value_type(ir_stmt_result(phi))) != IR_POINTER ||
        loop->first.invalid || !affine_is_constant(&loop->first) ||
        has_other_cycle(lift, loop, period))
        return false;
    polynomial starts[LONGEST_PERIOD];
    const struct need *needs = NULL;
    for (int i = 0; i < period; i++) {
        struct evolution start = lift_evolution(
            lift, ir_phi_argument(swap.phis[i], ir_loop_entry(loop->loop)), &loop->outside);
        if (!lift_is_invariant(lift, start.value))
            return false;
        starts[i] = start.value;
        needs = lift_both_needs(lift, needs, start.needs);
    }
    /* The first values may have led to the ring of a loop further out. */
    if (has_other_cycle(lift, loop, period))
        return false;
    for (int i = 0; i < period; i++) {
        ir_value name = ir_stmt_result(swap.phis[i]);
        swap.pointers[i] =
            nest_add_variable(lift->nest, (struct variable){.kind = VARIABLE_POINTER,
                                                            .source = FROM_SWAP,
                                                            .name = lift_describe(lift, name),
                                                            .type = ir_pointer_type(),
                                                            .operands = {starts[i]}});
        lift_remember(
            lift, name,
            (struct evolution){polynomial_variable(lift->arena, swap.pointers[i]), true, needs});
    }
    lift->cycle = loop;
    lift->period = period;
    vec_push(lift->arena, &lift->swaps, swap);
    return true;
}

bool lift_is_swapped(const struct lift *lift, polynomial value)
{
    vec_each (swap, &lift->swaps)
        for (int i = 0; value && i < lift->period; i++)
            if (polynomial_mentions(value, swap->pointers[i]))
                return true;
    return false;
}

int lift_swapped_with(const struct lift *lift, int pointer, int steps)
{
    vec_each (swap, &lift->swaps)
        for (int i = 0; i < lift->period; i++)
            if (swap->pointers[i] == pointer)
                return swap->pointers[(i + steps) % lift->period];
    return NO_VARIABLE;
}

struct array *lift_array_after(const struct lift *lift, struct array *array, int steps)
{
    int base = lift_swapped_with(lift, array->base, steps);
    vec_each (other, &lift->nest->arrays)
        if (base != NO_VARIABLE && (*other)->base == base && (*other)->kind == array->kind)
            return *other;
    return array;
}

bool lift_share_places(const struct lift *lift, struct array *a, const struct array *b)
{
    for (int steps = 1; steps < lift->period; steps++)
        if (lift_array_after(lift, a, steps) == b)
            return true;
    return a == b;
}

/* The guard inspects the same rows of all the tables, so the first cycle must read them all. */
static bool reads_rows_at_once(struct lift *lift, const struct access *access)
{
    int counter = lift->cycle->source.counter;
    vec_each (bound, &lift->cycle->continues) {
        struct affine goes_round =
            affine_substitute(*bound, counter, affine_constant(lift->period - 1));
        if (!nest_mentions_counter(lift->nest, &goes_round))
            lift_assume(lift, goes_round);
    }
    if (affine_coefficient(&access->subscripts[0], counter) != 0)
        return false;
    const polyhedron *domain = &access->row_site->domain;
    polyhedron known = polyhedron_intersect(lift->arena, domain, &lift->nest->context);
    for (int i = 0; i < lift->period; i++) {
        polyhedron early = polyhedron_substitute(lift->arena, domain, counter, affine_constant(i));
        if (!solver_is_subset(lift->nest->solver, &known, &early))
            return false;
    }
    return true;
}

bool lift_check_swaps(struct lift *lift)
{
    if (lift->swaps.count == 0)
        return true;

    const char *culprit = NULL;
    vec_each (each, &lift->nest->variables)
        if ((*each)->used && (*each)->kind != VARIABLE_ROW &&
            (lift_is_swapped(lift, (*each)->operands[0]) ||
             lift_is_swapped(lift, (*each)->operands[1])))
            culprit = (*each)->name ? (*each)->name : "a pointer";
    vec_each (access, &lift->accesses)
        if ((*access)->row_site &&
            lift_array_after(lift, (*access)->array, 1) != (*access)->array &&
            !reads_rows_at_once(lift, *access))
            culprit = (*access)->array->name;
    return !culprit ||
           nest_refuse(
               lift->nest, lift->cycle->source.location,
               "'%s' is read through pointers that the loop swaps; copy it to a local variable",
               culprit);
}
