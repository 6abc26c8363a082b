/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unrolls the loop whose iterations differ in a cycle, so that each copy has plain subscripts.

       for (t = 0; t < n; t++) {             for (t = 0; 2 * t < n; t++) {
           sweep(u, v);                          sweep(u, v);
           swap(u, v);                           if (2 * t + 1 < n) sweep(v, u);
       }                                     }

   swaps.c finds the pointers that change places, and phases.c the integers that repeat. */
#include "lift.h"

/* Makes the statements of one turn of the cycle. */
struct copier {
    struct lift *lift;
    struct source_loop *loop;
    int turn;
    struct pointer_map copies; /* of loops, scalars and expressions */
};

static struct source_loop *copy_loop(struct copier *copier, struct source_loop *loop)
{
    if (loop->depth <= copier->loop->depth || copier->turn == 0)
        return loop;
    struct source_loop *copy = pointer_map_get(&copier->copies, loop);
    if (!copy) {
        struct nest *nest = copier->lift->nest;
        copy = arena_copy(nest->arena, loop, sizeof *loop);
        copy->parent = copy_loop(copier, loop->parent);
        copy->counter = nest_add_counter(nest, nest_variable(nest, loop->counter)->name);
        pointer_map_put(nest->arena, &copier->copies, loop, copy);
    }
    return copy;
}

/* What a variable becomes in the copy. */
struct renaming {
    int variable;
    struct affine value;
};
typedef VEC(struct renaming) renaming_list;

/* For a statement in INNER, to be made in this order. */
static renaming_list renamings_in(struct copier *copier, struct source_loop *inner)
{
    const struct lift *lift = copier->lift;
    renaming_list list = {0};
    for (; inner != copier->loop; inner = inner->parent)
        vec_push(lift->arena, &list,
                 ((struct renaming){inner->counter,
                                    affine_variable(copy_loop(copier, inner)->counter)}));
    int counter = copier->loop->counter;
    vec_push(lift->arena, &list,
             ((struct renaming){counter,
                                affine_offset(affine_term(counter, lift->period), copier->turn)}));
    for (int i = 0; i < lift->phases.count; i++) {
        int ahead = copier->turn + i;
        vec_push(lift->arena, &list,
                 ((struct renaming){lift->phases.items[i].remainder,
                                    affine_constant(ahead % lift->period)}));
        vec_push(
            lift->arena, &list,
            ((struct renaming){lift->phases.items[i].quotient,
                               affine_offset(affine_variable(counter), ahead / lift->period)}));
    }
    return list;
}

static struct affine copy_affine(struct affine function, const renaming_list *renamings)
{
    vec_each (renaming, renamings)
        function = affine_substitute(function, renaming->variable, renaming->value);
    return function;
}

static struct array *copy_array(struct copier *copier, struct array *array)
{
    struct lift *lift = copier->lift;
    if (copier->turn == 0)
        return array;
    if (array->kind != ARRAY_SCALAR || array->shape.count < copier->loop->depth)
        return lift_array_after(lift, array, copier->turn);
    struct array *copy = pointer_map_get(&copier->copies, array);
    if (!copy) {
        copy = arena_copy(lift->arena, array, sizeof *array);
        vec_push(lift->arena, &lift->nest->arrays, copy);
        pointer_map_put(lift->arena, &copier->copies, array, copy);
    }
    return copy;
}

static struct access *copy_access(struct copier *copier, const struct access *access,
                                  const renaming_list *renamings)
{
    if (!access)
        return NULL;
    struct access *copy = arena_copy(copier->lift->arena, access, sizeof *access);
    copy->array = copy_array(copier, access->array);
    /* Each turn has its own scalars, so they need not be told apart by their subscripts. */
    for (int d = 0; d < access->array->shape.count; d++)
        if (access->array->kind != ARRAY_SCALAR || d + 1 != copier->loop->depth)
            copy->subscripts[d] = copy_affine(access->subscripts[d], renamings);
    return copy;
}

static struct expression *copy_expression(struct copier *copier, struct expression *node,
                                          const renaming_list *renamings, struct pointer_map *done)
{
    struct arena *arena = copier->lift->arena;
    struct expression *copy = node ? pointer_map_get(done, node) : NULL;
    if (copy || !node)
        return copy;
    copy = arena_copy(arena, node, sizeof *node);
    for (int i = 0; i < node->count; i++)
        copy->operands[i] = copy_expression(copier, node->operands[i], renamings, done);
    copy->access = copy_access(copier, node->access, renamings);
    if (node->test) {
        struct affine test = copy_affine(*node->test, renamings);
        copy->test = arena_copy(arena, &test, sizeof test);
    }
    vec_each (renaming, renamings)
        copy->index = polynomial_substitute(arena, copy->index, renaming->variable,
                                            polynomial_of_affine(arena, renaming->value));
    if (node->index && !copy->index)
        nest_refuse(copier->lift->nest, 0, "the bounds of the new loops are too complex");
    pointer_map_put(arena, done, node, copy);
    return copy;
}

static struct statement *copy_statement(struct copier *copier, const struct statement *source)
{
    struct arena *arena = copier->lift->arena;
    struct statement *copy = arena_copy(arena, source, sizeof *source);
    struct pointer_map done = {0};
    renaming_list renamings = renamings_in(copier, source->loop);
    copy->loop = copy_loop(copier, source->loop);
    copy->domain = (polyhedron){0};
    vec_each (constraint, &source->domain)
        polyhedron_add(arena, &copy->domain, copy_affine(*constraint, &renamings));
    copy->predicate = copy_expression(copier, source->predicate, &renamings, &done);
    copy->value = copy_expression(copier, source->value, &renamings, &done);
    copy->target = copy_access(copier, source->target, &renamings);
    copy->errno_write = copy_access(copier, source->errno_write, &renamings);
    return copy;
}

void lift_unroll_cycle(struct lift *lift)
{
    if (!lift->cycle)
        return;
    struct nest *nest = lift->nest;
    struct source_loop *loop = &lift->cycle->source;
    struct statement **first = nest->statements.items, **end = first + nest->statements.count;
    nest->statements.items = NULL;
    nest->statements.count = nest->statements.capacity = 0;
    for (; first < end && !source_encloses(loop, (*first)->loop); first++)
        vec_push(lift->arena, &nest->statements, *first);
    struct statement **next = first;
    for (int turn = 0; turn < lift->period; turn++) {
        struct copier copier = {lift, loop, turn, {0}};
        for (next = first; next < end && source_encloses(loop, (*next)->loop); next++) {
            struct statement *copy = copy_statement(&copier, *next);
            if (!nest_is_empty(nest, &copy->domain))
                vec_push(lift->arena, &nest->statements, copy);
        }
    }
    for (; next < end; next++)
        vec_push(lift->arena, &nest->statements, *next);
}
