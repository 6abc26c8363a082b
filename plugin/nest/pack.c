/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Packing: what every iteration of a loop reads is first copied to a contiguous buffer.

       for (i) for (j) for (k)              for (k) for (j) buffer[k][j] = b[j][k];
           c[i][j] += a[i][k] * b[j][k];    for (i) for (j) for (k) c[i][j] += a[i][k] *
   buffer[k][j];

   The copy has no stride to conflict in the cache, and the loop with the lanes runs along its
   rows.  It is legal if the loop stores to no element before it reads it, and it must read exactly
   those that the loop reads: any other might not be mapped. */
#include "lower.h"

#include <stdlib.h>

/* The loop whose variable becomes the buffer's last subscript. */
static const struct node *row_loop(const struct leaf *leaf, const struct access *access)
{
    const struct node *last = NULL;
    for (int i = 1; i < leaf->depth; i++) {
        bool moves = access_mentions(access, leaf->loops[i]->variable);
        if (leaf->loops[i]->jam.inner)
            return moves ? leaf->loops[i] : NULL;
        last = moves ? leaf->loops[i] : last;
    }
    return last;
}

bool pack_wants(const struct leaf *leaf, const struct access *access)
{
    const struct node *row = row_loop(leaf, access);
    if (!row || access->is_write || !array_is_in_memory(access->array) ||
        access_mentions(access, leaf->loops[0]->variable))
        return false;
    int moving_loops = 0;
    for (int i = 1; i < leaf->depth; i++)
        moving_loops += access_mentions(access, leaf->loops[i]->variable);
    /* A sliding window would be copied once for each of its positions. */
    for (int d = 0; d < access->array->shape.count; d++) {
        const struct affine *subscript = &access->subscripts[d];
        int unit_steps = 0;
        for (int i = 1; i < leaf->depth; i++)
            unit_steps += llabs(affine_coefficient(subscript, leaf->loops[i]->variable)) == 1;
        if (unit_steps > 1)
            return false;
    }
    return moving_loops > 1 || access_direction(access, row->variable) == 0;
}

/* One access to be packed. */
struct parcel {
    const struct leaf *leaf;
    struct access *access;
    node_list loops; /* that move it, the row loop last */
    polyhedron domain;
    struct window windows[NEST_MAX_DIMENSIONS];
};

static bool is_read_for_certain(const struct piece *piece, const struct access *access)
{
    vec_each (step, &piece->statement->steps)
        if (step->expression->access && &piece->accesses[step->access] == access)
            return step->certain;
    return false;
}

/* A reorderable sum has no links to itself. */
static bool reads_new_values(struct nest *nest, const struct scope *scope,
                             const struct parcel *parcel)
{
    const struct piece *piece = parcel->leaf->piece;
    if (!parcel->access->array->written)
        return false;
    if (piece->statement->reorderable && piece_target(piece)->array == parcel->access->array)
        return true;
    link_list links = links_in_node(nest, scope, parcel->leaf->loops[0]);
    vec_each (link, &links)
        if (link->sink == piece && !link->sink_access->is_write &&
            access_equal(link->sink_access, parcel->access))
            return true;
    return false;
}

static bool measure_parcel(struct nest *nest, const struct scope *scope, struct parcel *parcel)
{
    const struct leaf *leaf = parcel->leaf;
    const struct node *row = row_loop(leaf, parcel->access);
    variable_list unused = {0};
    for (int i = 0; i < leaf->depth; i++)
        if (!loop_moves(leaf->loops[i], parcel->access))
            vec_push(nest->arena, &unused, leaf->loops[i]->variable);
        else if (leaf->loops[i] != row)
            vec_push(nest->arena, &parcel->loops, leaf->loops[i]);
    vec_push(nest->arena, &parcel->loops, (struct node *)row);
    if (parcel->loops.count > NEST_MAX_DIMENSIONS ||
        !is_read_for_certain(leaf->piece, parcel->access) ||
        reads_new_values(nest, scope, parcel) ||
        !solver_project_exactly(nest->solver, &leaf->piece->domain, &unused, &parcel->domain))
        return false;
    double bytes = ir_type_size(parcel->access->cell.type);
    variable_list kept = scope->outer;
    vec_clone(nest->arena, &kept);
    for (int d = 0; d < parcel->loops.count; d++) {
        struct affine subscript = affine_variable(parcel->loops.items[d]->variable);
        if (!buffer_find_window(nest, &(polyhedron){&subscript, 1, 1},
                                &(polyhedron_list){&parcel->domain, 1, 1}, &kept,
                                &parcel->windows[d]))
            return false;
        if (parcel->loops.items[d]->spans.count > 0)
            vec_push(nest->arena, &kept, parcel->loops.items[d]->variable);
        const struct affine *extent = &parcel->windows[d].extent;
        if (!affine_is_constant(extent) && !buffer_has_heap(nest))
            return false;
        bytes *= affine_is_constant(extent) ? (double)extent->constant : 1;
    }
    return bytes <= buffer_limit(nest);
}

bool pack_is_possible(struct nest *nest, const struct scope *scope, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece)
            if (pack_wants(leaf, access) &&
                !measure_parcel(nest, scope, &(struct parcel){.leaf = leaf, .access = access}))
                return false;
    return true;
}

const char *pack_describe(struct nest *nest, struct node *loop)
{
    leaf_list leaves = node_leaves(nest, loop);
    const char *names = NULL;
    const struct array *last = NULL;
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece)
            if (pack_wants(leaf, access) && access->array != last) {
                last = access->array;
                names = arena_format(nest->arena, "%s%s'%s'", names ? names : "",
                                     names ? " and " : "", last->name);
            }
    return names;
}

static struct node *copy_statement(struct nest *nest, const struct parcel *parcel,
                                   const struct access *packed)
{
    struct access *ends = arena_array(nest->arena, struct access, 2);
    ends[0] = *parcel->access;
    ends[1] = *packed;
    ends[1].is_write = true;
    struct statement *statement = arena_new(nest->arena, struct statement);
    *statement = (struct statement){.number = -1,
                                    .target = &ends[1],
                                    .value = expression_load(nest, &ends[0]),
                                    .location = parcel->leaf->piece->statement->location};
    statement_tabulate(nest, statement);
    struct piece piece = {.statement = statement, .domain = parcel->domain, .accesses = ends};
    return node_new_leaf(nest, arena_copy(nest->arena, &piece, sizeof piece));
}

/* Where the rows lie along the original, each is read to its end and dealt out to the panels. */
static node_list copy_order(struct nest *nest, const struct parcel *parcel)
{
    const struct node *row = vec_last(&parcel->loops);
    node_list order = parcel->loops;
    vec_clone(nest->arena, &order);
    for (int d = 0; d + 2 < order.count && access_direction(parcel->access, row->variable); d++)
        if (variable_list_has(&order.items[d]->spans, row->variable)) {
            struct node *strips = order.items[d];
            order.items[d] = order.items[d + 1];
            order.items[d + 1] = strips;
        }
    return order;
}

static struct node *copy_loops(struct nest *nest, const struct parcel *parcel,
                               const struct access *packed)
{
    const struct node *row = vec_last(&parcel->loops);
    struct node *copy = copy_statement(nest, parcel, packed);
    node_list order = copy_order(nest, parcel);
    for (int d = order.count - 1; d >= 0; d--) {
        const struct node *loop = order.items[d];
        copy = node_new_loop(nest, loop->variable, loop->trips, node_list_of(nest, copy));
        copy->is_minor = true;
        if (d == parcel->loops.count - 1 && loop->jam.lanes > 1)
            copy->jam = (struct jam){
                access_direction(parcel->access, loop->variable) ? loop->jam.copies : 1,
                loop->jam.lanes, true};
        else if (d == parcel->loops.count - 2 && row->jam.lanes <= 8 &&
                 access_transposes(parcel->access, loop->variable, row->jam.lanes, row->variable,
                                   row->jam.lanes))
            copy->jam = (struct jam){row->jam.lanes, 1, false};
    }
    return copy;
}

static struct node *pack_access(struct nest *nest, struct parcel *parcel)
{
    polyhedron extents = {0};
    struct access packed = *parcel->access;
    for (int d = 0; d < parcel->loops.count; d++) {
        vec_push(nest->arena, &extents, parcel->windows[d].extent);
        packed.subscripts[d] = affine_subtract(affine_variable(parcel->loops.items[d]->variable),
                                               parcel->windows[d].origin);
    }
    struct array *buffer =
        buffer_new(nest, arena_format(nest->arena, "packed_%s", packed.array->name),
                   packed.cell.type, &extents);
    if (!buffer)
        return NULL;
    buffer_redirect(&packed, buffer);
    struct node *copy = copy_loops(nest, parcel, &packed);
    struct access original = *parcel->access;
    each_access (access, parcel->leaf->piece)
        if (access_equal(access, &original) && !access->is_write)
            *access = packed;
    return copy;
}

static bool pack_loop(struct nest *nest, const struct scope *scope, struct node *loop,
                      node_list *before)
{
    leaf_list leaves = node_leaves(nest, loop);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece) {
            struct parcel parcel = {.leaf = leaf, .access = access};
            if (!pack_wants(leaf, access) || !measure_parcel(nest, scope, &parcel))
                continue;
            struct node *copy = pack_access(nest, &parcel);
            if (!copy)
                return false;
            vec_push(nest->arena, before, copy);
        }
    return true;
}

bool pack_lower(struct nest *nest, const struct scope *scope, node_list *nodes)
{
    node_list result = {0};
    vec_each (node, nodes) {
        struct scope inside = scope_inside(nest, scope, *node);
        if (((*node)->packs && !pack_loop(nest, scope, *node, &result)) ||
            !pack_lower(nest, &inside, &(*node)->children))
            return false;
        vec_push(nest->arena, &result, *node);
    }
    *nodes = result;
    return true;
}
