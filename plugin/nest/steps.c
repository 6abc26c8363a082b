/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Parameters that are often 1: the stride and the dilation of a window.

       out[y][x] += in[y * stride + v][x * stride + u] * weight[v][u];

   As this stands, neighbours in x are no neighbours in memory, and a test of the image's edge is
   not linear.  So the region gets a second version, for which the guard checks that they are 1.

   A step scales the counters of two dimensions alike.  That tells it from the length of a row. */
#include "lift.h"

/* One term of an address. */
struct walk {
    int counter;
    struct monomial stride;
};
typedef VEC(struct walk) walk_list;

static walk_list walks_of(struct lift *lift, const struct access *access)
{
    walk_list walks = {0};
    each_term (term, access->address) {
        struct walk walk = {0};
        if (!lift_stride_of(lift, term, &walk.stride))
            continue;
        for (int i = 0; i < term->degree; i++)
            walk.counter =
                nest_is_counter(lift->nest, term->factors[i]) ? term->factors[i] : walk.counter;
        vec_push(lift->arena, &walks, walk);
    }
    return walks;
}

static bool moves_a_store(const struct lift *lift, int counter)
{
    vec_each (access, &lift->accesses)
        if ((*access)->is_write && polynomial_mentions((*access)->address, counter))
            return true;
    return false;
}

static bool limits_a_loop(const struct lift *lift, int parameter)
{
    vec_each (loop, &lift->loops)
        if (polyhedron_mentions(&(*loop)->continues, parameter))
            return true;
    return false;
}

/* Whether WALKS, or the constant offsets of an unrolled window, go along ROW without STEP. */
static bool crosses_rows_alone(const walk_list *walks, const struct walk *column,
                               struct monomial row)
{
    int step = column->stride.factors[0];
    bool has_others = false;
    vec_each (walk, walks) {
        struct monomial rest = walk->stride;
        if (monomial_mentions(&rest, step))
            continue;
        has_others |= rest.degree == 0 && rest.coefficient <= column->stride.coefficient;
        if (monomial_divide(&rest, &row) && (row.degree > 0 || rest.coefficient == row.coefficient))
            return true;
    }
    return !has_others;
}

static bool is_step(const struct lift *lift, const walk_list *walks, const struct walk *column)
{
    if (column->stride.degree != 1 || limits_a_loop(lift, column->stride.factors[0]))
        return false;
    vec_each (walk, walks) {
        struct monomial row = walk->stride;
        if (monomial_divide(&row, &column->stride) &&
            !monomial_mentions(&row, column->stride.factors[0]) &&
            (row.degree > 0 || row.coefficient > column->stride.coefficient) &&
            moves_a_store(lift, walk->counter) == moves_a_store(lift, column->counter) &&
            crosses_rows_alone(walks, column, row))
            return true;
    }
    return false;
}

static bool is_listed(const struct nest *nest, const struct variable *variable)
{
    vec_each (step, &nest->steps)
        if (step->source == variable->source && step->value == variable->value &&
            step->position == variable->position)
            return true;
    return false;
}

void lift_find_steps(struct lift *lift)
{
    struct nest *nest = lift->nest;
    if (nest->has_unit_steps)
        return;
    vec_each (access, &lift->accesses) {
        walk_list walks = walks_of(lift, *access);
        vec_each (column, &walks) {
            if (!is_step(lift, &walks, column))
                continue;
            const struct variable *step = nest_variable(nest, column->stride.factors[0]);
            if ((step->source == FROM_VALUE || step->source == FROM_LOAD) && !is_listed(nest, step))
                vec_push(lift->arena, &nest->steps, *step);
        }
    }
}

struct evolution lift_with_unit_step(struct lift *lift, struct evolution value)
{
    if (!lift->nest->has_unit_steps || !value.value || value.value->count != 1)
        return value;
    const struct monomial *term = value.value->terms;
    if (term->degree != 1 || term->coefficient != 1)
        return value;
    const struct variable *variable = nest_variable(lift->nest, term->factors[0]);
    if (variable->kind != VARIABLE_PARAMETER || !is_listed(lift->nest, variable))
        return value;
    struct need is_one = {.needs = {value.needs},
                          .value = value.value,
                          .minimum = 1,
                          .maximum = 1,
                          .site = &lift->end,
                          .subject = variable->name};
    lift_commit(lift, (struct evolution){.needs = lift_new_need(lift, is_one)}, true);
    return (struct evolution){polynomial_constant(lift->arena, 1), true, NULL};
}
