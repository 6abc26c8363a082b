/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Building polyhedra.  Nothing here needs a solver. */
#include "weft/polyhedron.h"

polyhedron polyhedron_copy(struct arena *arena, const polyhedron *set)
{
    polyhedron copy = *set;
    vec_clone(arena, &copy);
    return copy;
}

void polyhedron_add(struct arena *arena, polyhedron *set, struct affine constraint)
{
    constraint = affine_tighten(constraint);
    if (affine_is_constant(&constraint) && constraint.constant >= 0)
        return;
    vec_each (known, set)
        if (affine_parallel(known, &constraint)) {
            if (constraint.constant < known->constant)
                known->constant = constraint.constant;
            return;
        }
    vec_push(arena, set, constraint);
}

void polyhedron_add_equality(struct arena *arena, polyhedron *set, struct affine zero)
{
    polyhedron_add(arena, set, zero);
    polyhedron_add(arena, set, affine_scale(zero, -1));
}

void polyhedron_add_all(struct arena *arena, polyhedron *set, const polyhedron *other)
{
    vec_each (constraint, other)
        polyhedron_add(arena, set, *constraint);
}

polyhedron polyhedron_with(struct arena *arena, const polyhedron *set, struct affine constraint)
{
    return polyhedron_intersect(arena, set, &(polyhedron){&constraint, 1, 1});
}

polyhedron polyhedron_intersect(struct arena *arena, const polyhedron *a, const polyhedron *b)
{
    polyhedron result = {.capacity = a->count + b->count};
    result.items = arena_array(arena, struct affine, result.capacity);
    vec_each (constraint, a)
        result.items[result.count++] = *constraint;
    polyhedron_add_all(arena, &result, b);
    return result;
}

polyhedron polyhedron_substitute(struct arena *arena, const polyhedron *set, int variable,
                                 struct affine replacement)
{
    polyhedron result = {0};
    vec_each (constraint, set)
        polyhedron_add(arena, &result, affine_substitute(*constraint, variable, replacement));
    return result;
}

static bool are_opposite(const struct affine *a, const struct affine *b)
{
    if (a->count != b->count || a->invalid || b->invalid)
        return false;
    for (int i = 0; i < a->count; i++)
        if (a->terms[i].variable != b->terms[i].variable ||
            a->terms[i].coefficient != -b->terms[i].coefficient)
            return false;
    return true;
}

bool polyhedron_is_plainly_empty(const polyhedron *set)
{
    vec_each (a, set)
        for (const struct affine *b = set->items; b <= a; b++)
            if (are_opposite(a, b) && a->constant < -b->constant)
                return true;
    return false;
}

bool polyhedron_mentions(const polyhedron *set, int variable)
{
    vec_each (constraint, set)
        if (affine_coefficient(constraint, variable) != 0)
            return true;
    return false;
}

bool polyhedron_ties(const polyhedron *set, int a, int b)
{
    vec_each (constraint, set)
        if (affine_coefficient(constraint, a) != 0 && affine_coefficient(constraint, b) != 0)
            return true;
    return false;
}

bool variable_list_has(const variable_list *list, int variable)
{
    vec_each (member, list)
        if (*member == variable)
            return true;
    return false;
}

bool polyhedron_equal(const polyhedron *a, const polyhedron *b)
{
    if (a->count != b->count)
        return false;
    for (int i = 0; i < a->count; i++)
        if (!affine_equal(&a->items[i], &b->items[i]))
            return false;
    return true;
}
