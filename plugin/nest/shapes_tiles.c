/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ways to tile one shape of a band for the caches. */
#include "search.h"

#include <math.h>

enum {
    LONGEST_STRIP_BYTES = 4096,
    UNJAMMED_STRIP = 32,
    PANELS_IN_CACHE = 4,
    /* A line more than a page, so that panels start in different sets of the cache. */
    PANEL_DEPTH_BYTES = 4096 + 64,
    CROSSED_ROWS = 130, /* each may lie on a page of its own */
    WIDEST_BLOCK = 1024
};

/* Tiles LOOP by about SIZE, in whole jams, unless it is no longer than that. */
static void add_tiling(struct search *search, tiling_list *tilings, struct node *root,
                       const struct node *loop, double size)
{
    long given = pass_param(search->nest->pass, PARAM_TILE_SIZE);
    int64_t factor = jam_factor(&loop->jam), jams = (int64_t)size / factor;
    int64_t rounded = given != PARAM_AUTO ? given : (jams > 1 ? jams : 1) * factor;
    if (loop->trips > (double)rounded ||
        (pass_forced(search->nest->pass) && !search->scope->in_tile))
        vec_push(search->nest->arena, tilings, tiling_of_loop(search->nest, root, loop, rounded));
}

static double element_bytes(struct search *search, struct node *loop)
{
    leaf_list leaves = node_leaves(search->nest, loop);
    const struct piece *main = heaviest_leaf(&leaves)->piece;
    return ir_type_size(main->statement->value->type);
}

/* The tile sizes for a register tile. */
struct panel {
    double width; /* a strip of the inner loop, which the outer loop passes over */
    double depth; /* of the first reduction inside, so that the strip's data stays in the cache */
    double rows;  /* of the outer loop, so that its data does too */
};

static struct panel size_panel(struct search *search, const struct band_shape *shape)
{
    double element = element_bytes(search, shape->outer),
           share = cost_cache_bytes(search->nest, 2) / PANELS_IN_CACHE;
    struct panel panel = {.width = LONGEST_STRIP_BYTES / element};
    if (!node_is_innermost(shape->inner))
        panel.width =
            node_is_jammed(shape->inner) ? jam_factor(&shape->inner->jam) : UNJAMMED_STRIP;
    panel.depth = fmin(share, shape->outer->packs ? buffer_limit(search->nest) : share) /
                  (panel.width * element);
    bool has_one_reduction = shape->first + 3 == shape->order.count;
    panel.rows =
        share / element /
        (has_one_reduction ? fmin(panel.depth, vec_last(&shape->order)->trips) : panel.depth);
    for (int i = shape->first + 3; i < shape->order.count; i++)
        panel.depth /= shape->order.items[i]->trips;
    return panel;
}

static void add_panels(struct search *search, const struct band_shape *shape)
{
    struct node *root = shape->outer;
    struct panel panel = size_panel(search, shape);
    int reduction = shape->first + 2;
    for (int levels = 1; levels <= (reduction < shape->order.count ? 3 : 1); levels++) {
        tiling_list tilings = {0};
        if (levels >= 2)
            add_tiling(search, &tilings, root, shape->order.items[reduction], panel.depth);
        if (levels >= 3)
            add_tiling(search, &tilings, root, root, panel.rows);
        add_tiling(search, &tilings, root, shape->inner, panel.width);
        if (tilings.count > 0)
            search_add(search, shape, shape->first, tilings);
    }
}

/* Whether something that is not packed takes a new row in each iteration of REDUCTION. */
static bool crosses_rows(struct search *search, const struct band_shape *shape, int reduction)
{
    leaf_list leaves = node_leaves(search->nest, shape->outer);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece)
            if (access_jumps_rows(access, shape->order.items[reduction]->variable) &&
                !pack_wants(leaf, access))
                return true;
    return false;
}

/* Many panels are packed at once.  The rows of one jam stay in the first-level cache while the
   panels stream past them, so the rows are read once for all the panels, not once for each. */
static void add_panel_blocks(struct search *search, const struct band_shape *shape)
{
    int reduction = shape->first + 2;
    if (!shape->outer->packs || shape->inner->jam.lanes == 1 || reduction >= shape->order.count ||
        !buffer_has_heap(search->nest) ||
        pass_param(search->nest->pass, PARAM_TILE_SIZE) != PARAM_AUTO)
        return;
    double element = element_bytes(search, shape->outer);
    double depth =
        crosses_rows(search, shape, reduction) ? CROSSED_ROWS : PANEL_DEPTH_BYTES / element;
    double width = fmin(cost_stream_bytes(search->nest) / element / depth, WIDEST_BLOCK);
    for (int i = reduction + 1; i < shape->order.count; i++)
        depth /= shape->order.items[i]->trips;
    tiling_list tilings = {0};
    add_tiling(search, &tilings, shape->outer, shape->inner, width);
    /* The buffer would have no limit. */
    if (tilings.count == 0 && !shape->inner->trips_known)
        return;
    add_tiling(search, &tilings, shape->outer, shape->order.items[reduction], depth);
    struct band_shape stripped = *shape;
    stripped.in_strips = true;
    if (tilings.count > 0)
        search_add(search, &stripped, shape->first, tilings);
}

/* Whether LOOP runs along the rows of all arrays, which the processor then fetches ahead. */
static bool streams(struct search *search, struct node *loop)
{
    leaf_list leaves = node_leaves(search->nest, loop);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece)
            if (access->array->kind != ARRAY_SCALAR && access_jumps_rows(access, loop->variable))
                return false;
    return true;
}

/* Square tiles of the last loops, for accesses that cross each other, as in a transpose. */
static void add_squares(struct search *search, const struct band_shape *shape)
{
    const int count = shape->order.count, first = count > 3 ? count - 3 : 0;
    bool given = pass_param(search->nest->pass, PARAM_TILE_SIZE) != PARAM_AUTO;
    double element = element_bytes(search, shape->order.items[0]);
    bool keeps_rows =
        node_is_innermost(vec_last(&shape->order)) && streams(search, vec_last(&shape->order));
    for (int level = 1; level <= (given ? 1 : 2); level++) {
        int side = 4;
        while (3 * element * (2 * side) * (2 * side) <=
               cost_cache_bytes(search->nest, level) / level)
            side *= 2;
        for (int from = first; from <= (count > 2 && !given ? count - 2 : first); from++) {
            tiling_list tilings = {0};
            for (int i = from; i < count; i++)
                add_tiling(search, &tilings, shape->order.items[from], shape->order.items[i],
                           i == count - 1 && keeps_rows ? LONGEST_STRIP_BYTES / element : side);
            if (tilings.count > 0)
                search_add(search, shape, from, tilings);
        }
    }
}

/* The tile loops go outside the first loop that is tiled or jammed. */
static void add_wished_tiles(struct search *search, const struct band_shape *shape,
                             const struct wish *wish)
{
    int first = 0;
    while (first < shape->first &&
           wish_for(search->nest, DIRECTIVE_TILE, shape->order.items[first]->variable) != wish)
        first++;
    tiling_list tilings = {0};
    for (int i = 0; i < wish->count; i++)
        vec_push(search->nest->arena, &tilings,
                 tiling_of_loop(search->nest, shape->order.items[first],
                                band_loop_over(&shape->order, wish->loops[i]->counter),
                                wish->directive->sizes[i]));
    search_add(search, shape, first, tilings);
}

void search_add_tiled(struct search *search, const struct band_shape *shape)
{
    vec_each (wish, &search->nest->wishes)
        if ((*wish)->kind == DIRECTIVE_TILE && band_has_all(&shape->order, *wish))
            add_wished_tiles(search, shape, *wish);
    if (shape->outer) {
        add_panels(search, shape);
        add_panel_blocks(search, shape);
    }
    if (!(shape->outer && shape->outer->packs) && !search->scope->in_tile)
        add_squares(search, shape);
}
