/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loops in which the guard visits just the elements that the source reads, each once.

   For in[i + p][2 * j + 1] they run over x = i + p and y = j, and read in[x][2 * y + 1]. */
#include "lift.h"

/* Rewrites FUNCTION in a new counter, which GRAPH defines; NO_VARIABLE if it has no counters. */
static int change_variable(struct lift *lift, struct affine *function, polyhedron *graph)
{
    int64_t unit = 0;
    each_term (term, function)
        if (nest_is_counter(lift->nest, term->variable))
            unit = greatest_common_divisor(unit, term->coefficient);
    if (unit == 0)
        return NO_VARIABLE;
    struct affine moving = {0};
    each_term (term, function)
        if (nest_is_counter(lift->nest, term->variable))
            moving = affine_add(moving, affine_term(term->variable, term->coefficient / unit));
    int variable = nest_add_counter(lift->nest, "element");
    struct affine zero = affine_subtract(affine_variable(variable), moving);
    polyhedron_add_equality(lift->arena, graph, zero);
    *function = affine_add_scaled(*function, unit, zero);
    return variable;
}

bool lift_scan(struct lift *lift, const struct site *site, struct affine *functions, int count,
               struct scan *scan)
{
    struct nest *nest = lift->nest;
    polyhedron graph = polyhedron_copy(lift->arena, &site->domain), points;
    variable_list counters = nest_counters_in(nest, &graph);
    *scan = (struct scan){0};
    for (int i = 0; i < count; i++) {
        int variable = change_variable(lift, &functions[i], &graph);
        if (variable != NO_VARIABLE)
            scan->ranges[scan->count++].variable = variable;
    }
    if (site->predicate || !solver_project_exactly(nest->solver, &graph, &counters, &points))
        return false;
    for (int d = scan->count - 1; d >= 0; d--) {
        int variable = scan->ranges[d].variable;
        if (!range_of_sets(nest, variable, &(polyhedron_list){&points, 1, 1}, &(polyhedron){0},
                           &scan->ranges[d], NULL))
            return false;
        points = solver_project(nest->solver, &points, &(variable_list){&variable, 1, 1});
    }
    scan->condition = points;
    return true;
}
