/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Symbolic bounds of one variable over a union of sets: loop bounds, and the extents of arrays. */
#include "model.h"

bool constraint_bounds(const struct affine *constraint, int variable, enum side side)
{
    int64_t coefficient = affine_coefficient(constraint, variable);
    return side == LOWER ? coefficient > 0 : coefficient < 0;
}

polyhedron range_image(struct nest *nest, int variable, struct affine function,
                       const polyhedron *domain, const variable_list *kept)
{
    polyhedron graph = polyhedron_copy(nest->arena, domain);
    polyhedron_add_equality(nest->arena, &graph,
                            affine_subtract(affine_variable(variable), function));
    variable_list counters = nest_counters_in(nest, &graph);
    variable_list eliminated = {0};
    vec_each (counter, &counters)
        if (*counter != variable && !(kept && variable_list_has(kept, *counter)))
            vec_push(nest->arena, &eliminated, *counter);
    return solver_project(nest->solver, &graph, &eliminated);
}

/* The constraints of SETS that hold on all of them. */
static polyhedron shared_constraints(struct nest *nest, const polyhedron_list *sets,
                                     const polyhedron *context)
{
    if (sets->count == 1)
        return sets->items[0];
    polyhedron_list known = {0};
    vec_each (set, sets)
        vec_push(nest->arena, &known, polyhedron_intersect(nest->arena, set, context));
    polyhedron shared = {0};
    vec_each (set, sets)
        vec_each (constraint, set) {
            bool holds = true;
            vec_each (other, &known)
                holds = holds && solver_implies(nest->solver, other, *constraint);
            if (holds)
                polyhedron_add(nest->arena, &shared, *constraint);
        }
    return shared;
}

static polyhedron bounds_on_side(struct nest *nest, const polyhedron *set, int variable,
                                 enum side side)
{
    polyhedron bounds = {0};
    vec_each (constraint, set)
        if (constraint_bounds(constraint, variable, side))
            vec_push(nest->arena, &bounds, *constraint);
    return bounds;
}

static bool is_within(struct nest *nest, const polyhedron *inner, const polyhedron *outer,
                      const polyhedron *known)
{
    polyhedron points = polyhedron_intersect(nest->arena, inner, known);
    return solver_is_subset(nest->solver, &points, outer);
}

/* What the sets say about SIDE beyond KNOWN.  Empty if one of them says nothing more. */
static polyhedron_list side_choices(struct nest *nest, const polyhedron_list *sets, int variable,
                                    enum side side, const polyhedron *known)
{
    polyhedron_list choices = {0};
    vec_each (set, sets) {
        polyhedron bounds = bounds_on_side(nest, set, variable, side);
        bounds = solver_simplify(nest->solver, &bounds, known);
        if (bounds.count == 0)
            return (polyhedron_list){0};
        bool covered = false;
        vec_each (choice, &choices)
            covered = covered || is_within(nest, &bounds, choice, known);
        if (covered)
            continue;
        for (int i = choices.count - 1; i >= 0; i--)
            if (is_within(nest, &choices.items[i], &bounds, known))
                choices.items[i] = choices.items[--choices.count];
        vec_push(nest->arena, &choices, bounds);
    }
    return choices;
}

bool range_of_sets(struct nest *nest, int variable, const polyhedron_list *sets,
                   const polyhedron *context, struct range *range, polyhedron *guard)
{
    polyhedron shared = shared_constraints(nest, sets, context);
    polyhedron bounds = {0}, others = {0};
    vec_each (constraint, &shared)
        polyhedron_add(nest->arena, affine_coefficient(constraint, variable) ? &bounds : &others,
                       *constraint);
    *range = (struct range){variable, solver_simplify(nest->solver, &bounds, context), {{0}}};
    polyhedron known = polyhedron_intersect(nest->arena, context, &range->common);
    if (guard)
        *guard = solver_simplify(nest->solver, &others, &known);
    bool bounded = true;
    for (enum side side = LOWER; side <= UPPER; side++) {
        if (sets->count > 1)
            range->choices[side] = side_choices(nest, sets, variable, side, &known);
        bounded &= range->choices[side].count > 0 ||
                   bounds_on_side(nest, &range->common, variable, side).count > 0;
    }
    return bounded;
}

bool range_simple_bound(const struct range *range, enum side side, struct affine *bound)
{
    int64_t sign = side == LOWER ? 1 : -1;
    int count = 0;
    vec_each (constraint, &range->common) {
        if (!constraint_bounds(constraint, range->variable, side))
            continue;
        count += affine_coefficient(constraint, range->variable) == sign ? 1 : 2;
        *bound = affine_scale(affine_without(*constraint, range->variable), -sign);
    }
    return count == 1 && range->choices[side].count == 0;
}

bool range_mentions(const struct range *range, int variable)
{
    for (enum side side = LOWER; side <= UPPER; side++)
        vec_each (choice, &range->choices[side])
            if (polyhedron_mentions(choice, variable))
                return true;
    return polyhedron_mentions(&range->common, variable);
}
