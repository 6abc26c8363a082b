/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The candidates for one band.  A shape picks two loops to come last and be jammed.  For each shape
   the register tile that suits the core is found; shapes_tiles.c then tiles it for the caches. */
#include "search.h"

enum { SHORTEST_JAMMED_LOOP = 2, WIDEST_TRANSPOSE = 16 };

enum lane_use { NO_INNER_JAM, VECTOR_LANES, SCALAR_COPIES };

typedef VEC(int) factor_list;

static bool is_enabled(const struct search *search, enum pass_id pass)
{
    return pass_enabled(search->nest->pass, pass);
}

static int steps_in(const struct node *node)
{
    int steps = node->piece ? node->piece->statement->steps.count + 1 : 0;
    vec_each (child, &node->children)
        steps += steps_in(*child);
    return steps * node->jam.copies;
}

static factor_list factors_of(struct search *search, const int *factors, int count)
{
    factor_list list = {(int *)factors, count, count};
    vec_clone(search->nest->arena, &list);
    return list;
}

/* Empty unless a directive gives one. */
static factor_list wished_factors(struct search *search, const struct node *loop)
{
    const struct wish *wish = wish_for(search->nest, DIRECTIVE_JAM, loop->variable);
    int factor = wish ? (int)wish->directive->sizes[0] : 1;
    return factors_of(search, &factor,
                      wish || wish_for(search->nest, DIRECTIVE_UNROLL, loop->variable));
}

static factor_list unroll_factors(struct search *search)
{
    static const int usual[] = {2, 3, 4, 6, 8};
    int given = (int)pass_param(search->nest->pass, PARAM_UNROLL_FACTOR);
    return given == PARAM_AUTO ? factors_of(search, usual, 5)
                               : factors_of(search, &given, given > 1);
}

static factor_list outer_factors(struct search *search, const struct band_shape *shape, int lanes)
{
    if (!shape->outer)
        return factors_of(search, (const int[]){1}, 1);
    if (wished_factors(search, shape->outer).count > 0)
        return wished_factors(search, shape->outer);
    if (!pass_forced(search->nest->pass) && !jam_shares_work(search->nest, shape->outer))
        return (factor_list){0};
    factor_list factors = unroll_factors(search);
    /* A square block can be transposed in registers. */
    if (factors.count > 1 && lanes > vec_last(&factors) && lanes <= WIDEST_TRANSPOSE)
        vec_push(search->nest->arena, &factors, lanes);
    return factors;
}

static factor_list inner_factors(struct search *search, const struct node *inner, enum lane_use use)
{
    static const int vectors[] = {1, 2, 3, 4, 8};
    if (use != NO_INNER_JAM && wished_factors(search, inner).count > 0)
        return wished_factors(search, inner);
    if (use == SCALAR_COPIES)
        return unroll_factors(search);
    /* In an innermost loop, more vectors would only save a branch. */
    return factors_of(search, vectors, use == NO_INNER_JAM ? 1 : node_is_innermost(inner) ? 2 : 5);
}

static void set_jams(const struct band_shape *shape, int rows, struct jam columns)
{
    shape->inner->jam = columns;
    if (shape->outer)
        shape->outer->jam = (struct jam){rows, 1, false};
}

/* Sets the jams of SHAPE to the sizes that suit the core best; false if none is small enough. */
static bool size_jams(struct search *search, const struct band_shape *shape, enum lane_use use)
{
    struct node *top = shape->order.items[0];
    int lanes = use == VECTOR_LANES ? jam_lanes(search->nest, shape->inner) : 1;
    factor_list rows = outer_factors(search, shape, lanes),
                columns = inner_factors(search, shape->inner, use);
    int best_rows = 0, best_columns = 0;
    double lowest = 0;
    vec_each (r, &rows)
        vec_each (c, &columns) {
            set_jams(shape, *r, (struct jam){*c, lanes, true});
            if (*r * *c > 1 &&
                steps_in(top) > pass_param(search->nest->pass, PARAM_MAX_JAMMED_SIZE))
                continue;
            double cost = search_priced(
                search, cost_core(search->nest, &(node_list){&top, 1, 1}, false), top);
            if (best_rows == 0 || cost < lowest) {
                lowest = cost;
                best_rows = *r;
                best_columns = *c;
            }
        }
    set_jams(shape, best_rows, (struct jam){best_columns, lanes, true});
    return best_rows > 0 && (use != VECTOR_LANES || lanes > 1);
}

static bool wants_packing(struct search *search, struct node *loop)
{
    leaf_list leaves = node_leaves(search->nest, loop);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece)
            if (pack_wants(leaf, access))
                return true;
    return false;
}

static void add_transposing(struct search *search, const struct band_shape *shape)
{
    struct node *top = node_deep_copy_loops(search->nest, shape->order.items[0]);
    struct band_shape copy = {.order = node_band(search->nest, top), .first = shape->first};
    copy.order.count = shape->order.count;
    copy.inner = copy.order.items[shape->first];
    copy.inner->jam.copies = 1;
    if (copy.inner->jam.lanes <= WIDEST_TRANSPOSE && jam_for_transposes(search->nest, copy.inner))
        search_add(search, &copy, 0, (tiling_list){0});
}

static void add_shape(struct search *search, const node_list *order, const struct node *outer,
                      const struct node *inner, enum lane_use use, bool packs)
{
    struct band_shape shape = search_new_shape(search, order, outer, inner);
    if (packs) {
        shape.outer->packs = true;
        shape.inner->jam.inner = use != NO_INNER_JAM;
        if (!wants_packing(search, shape.outer))
            return;
    }
    if (is_enabled(search, PASS_JAM) && !size_jams(search, &shape, use))
        return;
    bool tiles = is_enabled(search, PASS_TILE);
    if (use == VECTOR_LANES && !outer)
        add_transposing(search, &shape);
    if (!packs || !tiles || shape.inner->trips_known)
        search_add(search, &shape, 0, (tiling_list){0});
    if (tiles)
        search_add_tiled(search, &shape);
}

static void add_shapes(struct search *search, struct node *outer, struct node *inner)
{
    bool jams = is_enabled(search, PASS_JAM);
    bool has_lanes =
        jams && jam_lanes(search->nest, node_with_children(search->nest, inner,
                                                           vec_last(&search->band)->children)) > 1;
    order_list orders = interchange_orders(search->nest, &search->band, outer, inner);
    vec_each (order, &orders) {
        bool is_last = vec_last(order) == inner && node_is_innermost(vec_last(&search->band));
        for (int packs = 0; packs <= (outer && is_enabled(search, PASS_PACK)); packs++) {
            if (jams && (has_lanes || !is_last))
                add_shape(search, order, outer, inner, has_lanes ? VECTOR_LANES : SCALAR_COPIES,
                          packs);
            if (jams && has_lanes && !is_last && !outer)
                add_shape(search, order, outer, inner, SCALAR_COPIES, packs);
            if (!jams || (!packs && vec_last(order) == inner))
                add_shape(search, order, outer, inner, NO_INNER_JAM, packs);
        }
    }
}

static void add_collapsed(struct search *search)
{
    const node_list *band = &search->band;
    struct scope scope = *search->scope;
    for (int first = 0; first + 1 < band->count; first++) {
        if (collapse_is_possible(search->nest, &scope, band->items[first])) {
            struct band_shape shape = search_new_shape(search, band, NULL, vec_last(band));
            for (int i = first; i + 1 < band->count; i++)
                shape.order.items[i]->collapses = true;
            if (is_enabled(search, PASS_JAM))
                shape.inner->jam = (struct jam){
                    1,
                    jam_piece_lanes(shape.inner->children.items[0]->piece, shape.inner->variable),
                    true};
            search_add(search, &shape, 0, (tiling_list){0});
            return;
        }
        scope = scope_inside(search->nest, &scope, band->items[first]);
    }
}

void search_band(struct planner *planner, const struct scope *scope, struct node *loop,
                 struct plan *best)
{
    struct search search = search_begin(planner, scope, loop, best);
    vec_each (inner, &search.band) {
        add_shapes(&search, NULL, *inner);
        vec_each (outer, &search.band)
            if (outer != inner && (*outer)->trips >= SHORTEST_JAMMED_LOOP &&
                (*inner)->trips >= SHORTEST_JAMMED_LOOP)
                add_shapes(&search, *outer, *inner);
    }
    if (is_enabled(&search, PASS_COLLAPSE))
        add_collapsed(&search);
    search_end(&search);
}

static bool has_only_inner_jams(const struct node *node)
{
    vec_each (child, &node->children)
        if (!has_only_inner_jams(*child))
            return false;
    return !node->packs && !node->collapses && node->spans.count == 0 &&
           (!node_is_jammed(node) || node->jam.inner);
}

/* GCC vectorizes no loop inside a jam, so those that were left to it need lanes of our own. */
static bool add_lanes_within(struct nest *nest, struct node *loop)
{
    bool any = false;
    vec_each (child, &loop->children) {
        if (!node_is_innermost(*child)) {
            any |= !node_is_jammed(*child) && add_lanes_within(nest, *child);
            continue;
        }
        int lanes = node_is_jammed(*child) || (*child)->trips < SHORTEST_JAMMED_LOOP
                        ? 1
                        : jam_lanes(nest, *child);
        if (lanes == 1)
            continue;
        (*child)->jam = (struct jam){1, lanes, true};
        jam_note(nest, *child);
        any = true;
    }
    return any;
}

static void search_around_planned(struct planner *planner, const struct scope *scope,
                                  struct node *loop, struct plan *best)
{
    struct search search = search_begin(planner, scope, loop, best);
    for (int i = 0; i < search.band.count; i++)
        if (node_is_jammed(search.band.items[i]) || !has_only_inner_jams(search.band.items[i]))
            return;
    vec_each (outer, &search.band) {
        order_list orders = interchange_orders(search.nest, &search.band, NULL, *outer);
        vec_each (order, &orders) {
            struct band_shape shape = search_new_shape(&search, order, *outer, *outer);
            if (size_jams(&search, &shape, NO_INNER_JAM))
                search_add(&search, &shape, 0, (tiling_list){0});
        }
    }
    search_end(&search);
}

void search_outer_jam(struct planner *planner, const struct scope *scope, struct node *loop,
                      struct plan *best)
{
    if (!pass_enabled(planner->nest->pass, PASS_JAM))
        return;
    search_around_planned(planner, scope, loop, best);
    struct node *with_lanes = node_deep_copy_loops(planner->nest, loop);
    if (add_lanes_within(planner->nest, with_lanes))
        search_around_planned(planner, scope, with_lanes, best);
}

void search_wavefront(struct planner *planner, const struct scope *scope, struct node *loop,
                      struct plan *best)
{
    struct search search = search_begin(planner, scope, loop, best);
    struct node *rows = search.band.items[search.band.count - 2];
    struct band_shape shape = search_new_shape(&search, &search.band, rows, vec_last(&search.band));
    if (is_enabled(&search, PASS_JAM) && size_jams(&search, &shape, NO_INNER_JAM))
        search_add(&search, &shape, 0, (tiling_list){0});
    search_end(&search);
}
