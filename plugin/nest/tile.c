/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tiling: a nest runs in blocks, each small enough for its data to stay in cache.

       for (i) for (j)                  for (it) for (jt)
           b[j][i] = a[i][j];               for (i in tile it) for (j in tile jt) b[j][i] = a[i][j];

   Tiling one loop alone is strip mining.  Inside a tile the order stays, so it is legal if no
   dependence points to an earlier tile along any tiled loop, as "a[i][j] = a[i - 1][j + 1]" does
   along j. */
#include "transform.h"

struct tiling tiling_of_loop(struct nest *nest, struct node *root, const struct node *loop,
                             int64_t size)
{
    leaf_list leaves = node_leaves(nest, root);
    struct tiling tiling = {.variable = NO_VARIABLE,
                            .size = size,
                            .positions = arena_array(nest->arena, struct affine, leaves.count),
                            .loop = loop};
    for (int i = 0; i < leaves.count; i++)
        tiling.positions[i] = affine_variable(loop->variable);
    vec_push(nest->arena, &tiling.spans, loop->variable);
    return tiling;
}

static struct node *within_one_tile(struct nest *nest, const struct node *node,
                                    const tiling_list *tilings, bool sketch, int *leaf_index)
{
    struct node *copy = node_with_children(nest, node, (node_list){0});
    vec_each (child, &node->children)
        vec_push(nest->arena, &copy->children,
                 within_one_tile(nest, *child, tilings, sketch, leaf_index));
    vec_each (tiling, tilings)
        if (variable_list_has(&tiling->spans, node->variable) &&
            (double)tiling->size < copy->trips) {
            copy->ragged_share =
                (copy->trips_known ? copy->ragged_share : 1) * (double)tiling->size / copy->trips;
            copy->trips = (double)tiling->size;
            copy->trips_known = true;
        }
    if (!node->piece || sketch)
        return copy;
    copy->piece = arena_copy(nest->arena, node->piece, sizeof *node->piece);
    vec_clone(nest->arena, &copy->piece->domain);
    vec_each (tiling, tilings) {
        struct affine offset = affine_subtract(tiling->positions[*leaf_index],
                                               affine_term(tiling->variable, tiling->size));
        polyhedron_add(nest->arena, &copy->piece->domain, offset);
        polyhedron_add(nest->arena, &copy->piece->domain,
                       affine_offset(affine_scale(offset, -1), tiling->size - 1));
    }
    ++*leaf_index;
    return copy;
}

struct node *tile(struct nest *nest, struct node *root, const tiling_list *tilings, bool sketch)
{
    vec_each (tiling, tilings)
        if (!sketch && tiling->variable == NO_VARIABLE)
            tiling->variable = nest_add_counter(
                nest, arena_format(nest->arena, "%s_tile", node_name(nest, tiling->loop)));
    int leaf_index = 0;
    struct node *result = within_one_tile(nest, root, tilings, sketch, &leaf_index);
    for (int i = tilings->count - 1; i >= 0; i--) {
        const struct tiling *tiling = &tilings->items[i];
        double tiles = tiling->loop->trips / (double)tiling->size;
        result = node_new_loop(nest, tiling->variable, tiles > 1 ? tiles : 1,
                               node_list_of(nest, result));
        result->spans = tiling->spans;
        result->tile_size = tiling->size;
        result->location = tiling->loop->location;
        if (!sketch)
            node_add_note(nest, result, PASS_TILE, "tiled loop %s by %d",
                          node_name(nest, tiling->loop), (int)tiling->size);
    }
    return result;
}

const struct link *tile_obstacle(struct nest *nest, const link_list *links,
                                 const variable_list *outer, int variable)
{
    vec_each (link, links) {
        struct arena_mark mark = arena_mark(nest->arena);
        polyhedron backward = polyhedron_with(
            nest->arena, &link->pairs, affine_complement(link_distance(nest, link, variable)));
        vec_each (same, outer)
            polyhedron_add_equality(nest->arena, &backward, link_distance(nest, link, *same));
        bool is_obstacle = !solver_is_empty(nest->solver, &backward);
        arena_release(nest->arena, mark);
        if (is_obstacle)
            return link;
    }
    return NULL;
}
