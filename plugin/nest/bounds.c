/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop bounds and guards, from the domains of the pieces.  A loop covers the shadow that the
   domains inside it cast on its variable and the outer ones; each node then tests what its
   surroundings do not yet guarantee. */
#include "lower.h"

#include <stdlib.h>

enum { MAX_COEFFICIENT_BITS = 24 };

static bool add_distinct(struct nest *nest, polyhedron_list *sets, polyhedron set)
{
    vec_each (known, sets)
        if (polyhedron_equal(known, &set))
            return false;
    vec_push(nest->arena, sets, set);
    return true;
}

static polyhedron_list shadows_of(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    polyhedron_list domains = {0}, shadows = {0};
    vec_each (leaf, &leaves) {
        if (!add_distinct(nest, &domains, leaf->piece->domain))
            continue;
        variable_list inner = {0};
        for (int i = 1; i < leaf->depth; i++)
            vec_push(nest->arena, &inner, leaf->loops[i]->variable);
        add_distinct(nest, &shadows,
                     inner.count ? solver_project(nest->solver, &leaf->piece->domain, &inner)
                                 : leaf->piece->domain);
    }
    return shadows;
}

static bool always_runs(struct nest *nest, const struct node *loop, const polyhedron *context)
{
    const struct range *range = &loop->range;
    if (loop->guard.count > 0 || range->choices[LOWER].count > 0 || range->choices[UPPER].count > 0)
        return false;
    vec_each (lower, &range->common)
        vec_each (upper, &range->common)
            if (constraint_bounds(lower, loop->variable, LOWER) &&
                constraint_bounds(upper, loop->variable, UPPER)) {
                struct affine room = affine_add(*lower, *upper);
                if (affine_coefficient(lower, loop->variable) != 1 ||
                    affine_coefficient(&room, loop->variable) != 0 ||
                    !solver_implies(nest->solver, context, room))
                    return false;
            }
    return true;
}

static bool fits_64_bits(const polyhedron *set)
{
    vec_each (constraint, set) {
        int64_t sum = 0;
        each_term (term, constraint)
            sum += llabs(term->coefficient);
        if (constraint->invalid || sum >> MAX_COEFFICIENT_BITS)
            return false;
    }
    return true;
}

static bool fills_all_stages(const struct piece *piece, const struct node *jammed)
{
    struct jam stages[MAX_JAM_STAGES];
    for (int i = jam_stages(jammed->jam, stages) - 1; i >= 0; i--)
        if (stages[i].lanes > 1 && !jam_fits_lanes(piece, jammed->variable, stages[i].lanes))
            return false;
    return true;
}

/* The jammed loops around a node, by role. */
struct open_jams {
    const struct node *loops[2];
};

static void mark_serial(struct node *node, struct open_jams open)
{
    for (int role = 0; role < 2; role++) {
        const struct node *jammed = open.loops[role];
        node->serial[role] =
            jammed && (polyhedron_mentions(&node->guard, jammed->variable) ||
                       (node->piece ? !fills_all_stages(node->piece, jammed)
                                    : range_mentions(&node->range, jammed->variable)));
    }
}

static bool add_bounds(struct nest *nest, struct node *node, const polyhedron *context,
                       struct open_jams open)
{
    if (node->piece) {
        node->guard = solver_simplify(nest->solver, &node->piece->domain, context);
    } else {
        polyhedron_list shadows = shadows_of(nest, node);
        if (!range_of_sets(nest, node->variable, &shadows, context, &node->range, &node->guard))
            return false;
        node->always_runs = always_runs(nest, node, context);
    }
    mark_serial(node, open);
    polyhedron inside = polyhedron_intersect(nest->arena, context, &node->guard);
    polyhedron_add_all(nest->arena, &inside, &node->range.common);
    if (node_is_jammed(node)) {
        /* Emission has room for one open jam of each role. */
        if (open.loops[node->jam.inner])
            return false;
        open.loops[node->jam.inner] = node;
    }
    vec_each (child, &node->children)
        if (!add_bounds(nest, *child, &inside, open))
            return false;
    return fits_64_bits(&inside);
}

bool bounds_lower(struct nest *nest, const node_list *nodes)
{
    vec_each (node, nodes)
        if (!add_bounds(nest, *node, &nest->context, (struct open_jams){0}))
            return false;
    return true;
}
