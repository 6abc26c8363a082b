/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Index-set splitting: one loop becomes several, each over a part of its range.

       for (j = 0; j < n; j++)                  b[0] = 0;
           b[j] = j > 0 ? a[j - 1] : 0;         for (j = 1; j < n; j++) b[j] = a[j - 1];

   The parts run in the order of the range, so this is always legal.  Loops are split where a
   statement starts or stops, and around the diagonal where a store passes an element that the
   other iterations read, as in "d[i][j] = min(d[i][j], d[i][k] + ...)". */
#include "transform.h"

#include <stdlib.h>

enum { MAX_PARTS = 5 };

static bool mentions_inner_loop(const struct leaf *leaf, const struct affine *constraint)
{
    for (int i = 1; i < leaf->depth; i++)
        if (affine_coefficient(constraint, leaf->loops[i]->variable) != 0)
            return true;
    return false;
}

/* A constraint on LOOP's variable that holds for one piece and not for another. */
static bool find_boundary(struct nest *nest, struct node *loop, struct affine *boundary)
{
    leaf_list leaves = node_leaves(nest, loop);
    vec_each (leaf, &leaves)
        vec_each (constraint, &leaf->piece->domain) {
            if (affine_coefficient(constraint, loop->variable) == 0 ||
                mentions_inner_loop(leaf, constraint))
                continue;
            vec_each (other, &leaves)
                if (!nest_implies(nest, &other->piece->domain, *constraint)) {
                    *boundary = *constraint;
                    return true;
                }
        }
    return false;
}

/* The function that is zero where STORE, which moves with VARIABLE, meets the fixed LOAD. */
static bool crossing_of(const struct access *store, const struct access *load, int variable,
                        struct affine *crossing)
{
    if (store->array != load->array || !store->is_write || load->is_write ||
        access_mentions(load, variable))
        return false;
    for (int d = 0; d < store->array->shape.count; d++) {
        int64_t step = affine_coefficient(&store->subscripts[d], variable);
        *crossing = affine_scale(affine_subtract(store->subscripts[d], load->subscripts[d]), step);
        if (llabs(step) == 1)
            return true;
    }
    return false;
}

static bool find_crossing(struct nest *nest, const struct scope *scope, const struct node *loop,
                          struct affine *crossing)
{
    if (!node_is_innermost(loop) || loop->trips <= 1)
        return false;
    vec_each (writer, &loop->children)
        vec_each (reader, &loop->children) {
            const struct access *store = piece_target((*writer)->piece);
            each_access (load, (*reader)->piece)
                if (store && crossing_of(store, load, loop->variable, crossing) &&
                    accesses_may_meet(nest, &scope->outer, (*writer)->piece, store,
                                      (*reader)->piece, load))
                    return true;
        }
    return false;
}

void split_mark_crossings(struct nest *nest, const struct scope *scope, const node_list *nodes)
{
    vec_each (node, nodes) {
        if ((*node)->piece)
            continue;
        struct affine where;
        struct scope inside = scope_inside(nest, scope, *node);
        (*node)->defeats_vectorizer =
            find_crossing(nest, scope, *node, &where) ||
            (node_is_innermost(*node) && find_boundary(nest, *node, &where));
        split_mark_crossings(nest, &inside, &(*node)->children);
    }
}

static void add_part(struct nest *nest, const struct node *loop, struct affine *constraints,
                     int count, node_list *parts)
{
    struct node *part = node_restrict(nest, loop, &(polyhedron){constraints, count, count});
    if (!part)
        return;
    part->defeats_vectorizer = false;
    node_estimate_trips(nest, part);
    vec_push(nest->arena, parts, part);
}

/* LOOP in two or three parts; none if there is no reason to split it. */
static node_list split_once(struct nest *nest, const struct scope *scope, struct node *loop)
{
    node_list parts = {0};
    struct affine at;
    if (find_boundary(nest, loop, &at)) {
        struct affine later =
            constraint_bounds(&at, loop->variable, LOWER) ? at : affine_complement(at);
        add_part(nest, loop, (struct affine[]){affine_complement(later)}, 1, &parts);
        add_part(nest, loop, &later, 1, &parts);
    } else if (find_crossing(nest, scope, loop, &at)) {
        add_part(nest, loop, (struct affine[]){affine_complement(at)}, 1, &parts);
        add_part(nest, loop, (struct affine[]){at, affine_scale(at, -1)}, 2, &parts);
        add_part(nest, loop, (struct affine[]){affine_offset(at, -1)}, 1, &parts);
    }
    return parts;
}

/* Parts of unknown length share what the whole was thought to have. */
static void share_trips(const struct node *whole, const node_list *parts)
{
    int long_parts = 0;
    vec_each (part, parts)
        long_parts += (*part)->trips == whole->trips;
    vec_each (part, parts)
        if ((*part)->trips == whole->trips && long_parts > 1) {
            (*part)->trips = whole->trips > long_parts ? whole->trips / long_parts : 1;
            (*part)->trips_known = false;
        }
}

static node_list split_loop(struct nest *nest, const struct scope *scope, struct node *loop)
{
    node_list done = {0}, waiting = node_list_of(nest, node_copy(nest, loop));
    while (waiting.count > 0) {
        struct node *next = waiting.items[--waiting.count];
        node_list parts = done.count + waiting.count + 1 < MAX_PARTS ? split_once(nest, scope, next)
                                                                     : (node_list){0};
        if (parts.count < 2)
            vec_push(nest->arena, &done, next);
        else
            while (parts.count > 0)
                vec_push(nest->arena, &waiting, parts.items[--parts.count]);
    }
    share_trips(loop, &done);
    struct scope inside = scope_inside(nest, scope, loop);
    vec_each (part, &done) {
        if (done.count > 1)
            node_discount_edge(nest, scope, loop, *part);
        (*part)->children = split(nest, &inside, &(*part)->children);
    }
    if (done.count > 1)
        node_add_note(nest, done.items[0], PASS_SPLIT, "split loop %s into %d ranges",
                      node_name(nest, loop), done.count);
    return done;
}

node_list split(struct nest *nest, const struct scope *scope, const node_list *nodes)
{
    node_list result = {0};
    vec_each (node, nodes) {
        node_list parts =
            (*node)->piece ? node_list_of(nest, *node) : split_loop(nest, scope, *node);
        node_list_append(nest, &result, &parts);
    }
    return result;
}
