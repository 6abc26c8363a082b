/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search over one band of perfectly nested loops.  A shape picks two loops to come last and
   be jammed; for each shape the best register tile is found, and then the ways to tile it for the
   caches.  Costs are cheap and legality is not, so the candidates are checked from the best down.
 */
#include "plan.h"

#include <math.h>
#include <stdlib.h>

#include "weft/target.h"

enum {
    SHORTEST_JAMMED_LOOP = 2,
    LONGEST_STRIP_BYTES = 4096,
    PANELS_IN_CACHE = 4,
    MINOR_SLACK = 4,
    HIGHEST_SLACK = 25,
    WIDEST_TRANSPOSE = 16
};

/* Each copy in a jam must buy this much of the whole nest's time, since it costs compile time and
   instruction cache. */
static const double price_of_copy = 0.002;
static const double price_of_tiling = 0.01;

enum lane_use { NO_INNER_JAM, VECTOR_LANES, SCALAR_COPIES };

struct candidate {
    struct plan plan; /* its tile loops are only a sketch */
    int number;
    node_list order; /* new nodes, each inside the one before */
    int first_tiled; /* the tile loops go just outside this one */
    tiling_list tilings;
    double plain_cost; /* without the prices that break ties */
};

struct search {
    struct planner *planner;
    struct nest *nest;
    const struct scope *scope;
    node_list band;
    struct plan *best;
    VEC(struct candidate) candidates;
};

/* A band in one order, with its jammed loops.  OUTER may be null. */
struct shape_in_band {
    node_list order;
    struct node *outer, *inner;
    int first;
};

static bool is_enabled(const struct search *search, enum pass_id pass)
{
    return pass_enabled(search->nest->pass, pass);
}

static int index_of(const node_list *loops, const struct node *loop)
{
    int index = 0;
    while (loops->items[index]->variable != loop->variable)
        index++;
    return index;
}

static struct shape_in_band new_shape(struct search *search, const node_list *order,
                                      const struct node *outer, const struct node *inner)
{
    struct node *top = band_around(search->nest, order, vec_last(&search->band)->children);
    struct shape_in_band shape = {.order = node_band(search->nest, top)};
    shape.order.count = order->count;
    shape.first = index_of(order, outer ? outer : inner);
    shape.outer = outer ? shape.order.items[shape.first] : NULL;
    shape.inner = shape.order.items[index_of(order, inner)];
    return shape;
}

static int copies_in(const struct node *node)
{
    int most = 1;
    vec_each (child, &node->children)
        most = copies_in(*child) > most ? copies_in(*child) : most;
    return most * node->jam.copies;
}

static int steps_in(const struct node *node)
{
    int steps = node->piece ? node->piece->statement->steps.count + 1 : 0;
    vec_each (child, &node->children)
        steps += steps_in(*child);
    return steps * node->jam.copies;
}

static double priced(const struct search *search, double cost, const struct node *top)
{
    double dearer = fmin(sqrt(1 + search->scope->slack), HIGHEST_SLACK);
    return cost * (1 + price_of_copy * dearer * (copies_in(top) - 1));
}

typedef VEC(int) factor_list;

static factor_list factors_of(struct search *search, const int *factors, int count)
{
    factor_list list = {(int *)factors, count, count};
    vec_clone(search->nest->arena, &list);
    return list;
}

static factor_list unroll_factors(struct search *search)
{
    static const int usual[] = {2, 3, 4, 6, 8};
    int given = (int)pass_param(search->nest->pass, PARAM_UNROLL_FACTOR);
    return given == PARAM_AUTO ? factors_of(search, usual, 5)
                               : factors_of(search, &given, given > 1);
}

static factor_list outer_factors(struct search *search, const struct shape_in_band *shape,
                                 int lanes)
{
    if (!shape->outer)
        return factors_of(search, (const int[]){1}, 1);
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
    if (use == SCALAR_COPIES)
        return unroll_factors(search);
    /* In an innermost loop, more vectors would only save a branch. */
    return factors_of(search, vectors, use == NO_INNER_JAM ? 1 : node_is_innermost(inner) ? 2 : 5);
}

static void set_jams(const struct shape_in_band *shape, int rows, struct jam columns)
{
    shape->inner->jam = columns;
    if (shape->outer)
        shape->outer->jam = (struct jam){rows, 1, false};
}

/* Sets the jams of SHAPE to the sizes that suit the core best; false if none is small enough. */
static bool size_jams(struct search *search, const struct shape_in_band *shape, enum lane_use use)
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
            double cost =
                priced(search, cost_core(search->nest, &(node_list){&top, 1, 1}, false), top);
            if (best_rows == 0 || cost < lowest) {
                lowest = cost;
                best_rows = *r;
                best_columns = *c;
            }
        }
    set_jams(shape, best_rows, (struct jam){best_columns, lanes, true});
    return best_rows > 0 && (use != VECTOR_LANES || lanes > 1);
}

static struct node *assemble(struct search *search, struct candidate *candidate, bool sketch)
{
    node_list around = candidate->order;
    if (candidate->tilings.count == 0)
        return around.items[0];
    around.count = candidate->first_tiled;
    struct node *tiled =
        tile(search->nest, around.items[around.count], &candidate->tilings, sketch);
    return band_around(search->nest, &around, node_list_of(search->nest, tiled));
}

static void add_candidate(struct search *search, const struct shape_in_band *shape, int first_tiled,
                          tiling_list tilings)
{
    struct nest *nest = search->nest;
    struct candidate candidate = {
        {{0}, 0, 0}, search->candidates.count, shape->order, first_tiled, tilings, 0};
    struct plan *plan = &candidate.plan;
    plan->nodes = node_list_of(nest, assemble(search, &candidate, true));
    struct cost cost = cost_of(nest, search->scope, &plan->nodes, false);
    candidate.plain_cost = cost_total(cost);
    cost.core = priced(search, cost.core, shape->order.items[0]);
    plan->cost = cost_total(cost) * (1 + price_of_tiling * tilings.count);
    /* A reduction of unknown length may make the packed panel too large for any cache. */
    const struct node *last = vec_last(&shape->order);
    if (shape->outer && shape->outer->packs && last != shape->inner && !last->trips_known &&
        tilings.count < 2)
        plan->cost *= 1.05;
    plan->passes = schedule_passes(&plan->nodes) | (tilings.count > 0 ? 1U << PASS_TILE : 0) |
                   (interchange_changes(&search->band, &shape->order) ? 1U << PASS_INTERCHANGE : 0);
    vec_each (loop, &shape->order)
        plan->passes |= (node_is_jammed(*loop) ? 1U << PASS_JAM : 0) |
                        ((*loop)->packs ? 1U << PASS_PACK : 0) |
                        ((*loop)->collapses ? 1U << PASS_COLLAPSE : 0);
    if (plan_is_better(search->planner, plan, search->best))
        vec_push(nest->arena, &search->candidates, candidate);
}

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

/* A strip of the inner loop stays in the first cache while the outer loop passes over it.  With a
   reduction inside, the strip is one register tile wide, and the outer loop's data gets half of
   the second cache. */
static void add_panels(struct search *search, const struct shape_in_band *shape)
{
    struct node *root = shape->outer;
    int first_reduction = shape->first + 2;
    double element = element_bytes(search, root);
    double width = node_is_innermost(shape->inner) ? LONGEST_STRIP_BYTES / element
                   : node_is_jammed(shape->inner)  ? jam_factor(&shape->inner->jam)
                                                   : 32;
    double depth = cost_cache_bytes(search->nest, 2) / PANELS_IN_CACHE / (width * element);

    bool is_shallow =
        first_reduction + 1 == shape->order.count && vec_last(&shape->order)->trips < depth;
    double rows = cost_cache_bytes(search->nest, 2) / 4 /
                  ((is_shallow ? vec_last(&shape->order)->trips : depth) * element);
    for (int i = first_reduction + 1; i < shape->order.count; i++)
        depth /= shape->order.items[i]->trips;
    for (int tiles_depth = 0; tiles_depth <= (first_reduction < shape->order.count); tiles_depth++)
        for (int tiles_rows = 0; tiles_rows <= tiles_depth; tiles_rows++) {
            tiling_list tilings = {0};
            if (tiles_depth)
                add_tiling(search, &tilings, root, shape->order.items[first_reduction], depth);
            if (tiles_rows)
                add_tiling(search, &tilings, root, root, rows);
            add_tiling(search, &tilings, root, shape->inner, width);
            if (tilings.count > 0)
                add_candidate(search, shape, shape->first, tilings);
        }
}

/* Square tiles of the last loops, for accesses that cross each other, as in a transpose. */
static void add_squares(struct search *search, const struct shape_in_band *shape)
{
    const int count = shape->order.count, first = count > 3 ? count - 3 : 0;
    bool given = pass_param(search->nest->pass, PARAM_TILE_SIZE) != PARAM_AUTO;
    double element = element_bytes(search, shape->order.items[0]);
    for (int level = 1; level <= (given ? 1 : 2); level++) {
        int side = 4;
        while (3 * element * (2 * side) * (2 * side) <=
               cost_cache_bytes(search->nest, level) / level)
            side *= 2;
        for (int from = first; from <= (count > 2 && !given ? count - 2 : first); from++) {
            tiling_list tilings = {0};
            for (int i = from; i < count; i++)
                add_tiling(search, &tilings, shape->order.items[from], shape->order.items[i], side);
            if (tilings.count > 0)
                add_candidate(search, shape, from, tilings);
        }
    }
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

static void add_transposing(struct search *search, const struct shape_in_band *shape)
{
    struct node *top = node_deep_copy_loops(search->nest, shape->order.items[0]);
    struct shape_in_band copy = {.order = node_band(search->nest, top), .first = shape->first};
    copy.order.count = shape->order.count;
    copy.inner = copy.order.items[shape->first];
    copy.inner->jam.copies = 1;
    if (copy.inner->jam.lanes <= WIDEST_TRANSPOSE && jam_for_transposes(search->nest, copy.inner))
        add_candidate(search, &copy, 0, (tiling_list){0});
}

static void add_shape(struct search *search, const node_list *order, const struct node *outer,
                      const struct node *inner, enum lane_use use, bool packs)
{
    struct shape_in_band shape = new_shape(search, order, outer, inner);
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
        add_candidate(search, &shape, 0, (tiling_list){0});
    if (tiles && outer)
        add_panels(search, &shape);
    if (tiles && !packs && !search->scope->in_tile)
        add_squares(search, &shape);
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
            struct shape_in_band shape = new_shape(search, band, NULL, vec_last(band));
            for (int i = first; i + 1 < band->count; i++)
                shape.order.items[i]->collapses = true;
            if (is_enabled(search, PASS_JAM))
                shape.inner->jam = (struct jam){
                    1,
                    jam_piece_lanes(shape.inner->children.items[0]->piece, shape.inner->variable),
                    true};
            add_candidate(search, &shape, 0, (tiling_list){0});
            return;
        }
        scope = scope_inside(search->nest, &scope, band->items[first]);
    }
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    return a->plan.cost != b->plan.cost ? (a->plan.cost > b->plan.cost ? 1 : -1)
                                        : a->number - b->number;
}

static int compare_forced_candidates(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int more = __builtin_popcount(b->plan.passes) - __builtin_popcount(a->plan.passes);
    return more ? more : compare_candidates(left, right);
}

/* Tells a forbidden order from a forbidden jam, for the missed remark. */
static void blame(struct search *search, const struct candidate *candidate, link_list *links)
{
    struct nest *nest = search->nest;
    struct note *obstacles = search->planner->obstacles;
    bool interchanged = interchange_changes(&search->band, &candidate->order);
    if (obstacles[PASS_JAM].text && (obstacles[PASS_INTERCHANGE].text || !interchanged))
        return;
    const char *reason = link_describe(nest, links->items);
    struct shape_in_band plain =
        new_shape(search, &candidate->order, NULL, candidate->order.items[0]);
    vec_each (loop, &plain.order)
        (*loop)->jam = (struct jam){1, 1, false};
    const struct link *link =
        interchanged ? links_violated(nest, links, &(node_list){plain.order.items, 1, 1}) : NULL;
    if (link)
        plan_note_obstacle(search->planner, PASS_INTERCHANGE, search->band.items[0], "interchanged",
                           link_describe(nest, link));
    else
        plan_note_obstacle(search->planner, PASS_JAM, search->band.items[0], "jammed", reason);
}

static bool is_legal(struct search *search, const struct candidate *candidate, link_list *links)
{
    struct nest *nest = search->nest;
    if (links_violated(nest, links, &(node_list){candidate->order.items, 1, 1})) {
        blame(search, candidate, links);
        return false;
    }
    variable_list outer = {0};
    for (int i = 0; i < candidate->first_tiled; i++)
        vec_push(nest->arena, &outer, candidate->order.items[i]->variable);
    vec_each (tiling, &candidate->tilings) {
        const struct link *link = tile_obstacle(nest, links, &outer, tiling->loop->variable);
        if (link) {
            plan_note_obstacle(search->planner, PASS_TILE, search->band.items[0], "tiled",
                               link_describe(nest, link));
            return false;
        }
    }
    return true;
}

/* The candidate with its real domains and its notes; null if it cannot be packed after all. */
static struct node *realize(struct search *search, struct candidate *candidate)
{
    struct nest *nest = search->nest;
    node_list order = candidate->order;
    candidate->order = node_band(nest, band_around(nest, &order, vec_last(&order)->children));
    candidate->order.count = order.count;
    vec_each (loop, &candidate->order) {
        (*loop)->is_minor = search->scope->slack >= MINOR_SLACK;
        jam_note(nest, *loop);
    }
    struct node *top = assemble(search, candidate, false);
    if (interchange_changes(&search->band, &order))
        interchange_note(nest, &search->band, &order, top);
    struct scope scope = *search->scope;
    node_list band = node_band(nest, top);
    vec_each (loop, &band) {
        if ((*loop)->packs && !pack_is_possible(nest, &scope, *loop))
            return NULL;
        if ((*loop)->packs)
            node_add_note(nest, *loop, PASS_PACK,
                          "packed %s into a contiguous buffer, for loop %s to reuse",
                          pack_describe(nest, *loop), node_name(nest, *loop));
        if ((*loop)->collapses)
            node_add_note(nest, *loop, PASS_COLLAPSE, "collapsed loops %s and %s into one",
                          node_name(nest, *loop), node_name(nest, loop[1]));
        scope = scope_inside(nest, &scope, *loop);
    }
    return top;
}

static void choose(struct search *search)
{
    struct nest *nest = search->nest;
    if (search->candidates.count == 0)
        return;
    qsort(search->candidates.items, (size_t)search->candidates.count, sizeof(struct candidate),
          pass_forced(nest->pass) ? compare_forced_candidates : compare_candidates);
    link_list links = links_in_node(nest, search->scope, search->band.items[0]);
    vec_each (candidate, &search->candidates) {
        struct node *top = is_legal(search, candidate, &links) ? realize(search, candidate) : NULL;
        plan_dump(search->planner, top ? "legal" : "illegal", &candidate->plan);
        if (top) {
            *search->best = candidate->plan;
            search->best->nodes = node_list_of(nest, top);
            search->best->cost = candidate->plain_cost;
        }
        if (top || solver_failed(nest->solver))
            return;
    }
}

static struct search new_search(struct planner *planner, const struct scope *scope,
                                struct node *loop, struct plan *best)
{
    return (struct search){planner, planner->nest, scope, node_band(planner->nest, loop), best,
                           {0}};
}

void search_band(struct planner *planner, const struct scope *scope, struct node *loop,
                 struct plan *best)
{
    struct search search = new_search(planner, scope, loop, best);
    vec_each (inner, &search.band) {
        add_shapes(&search, NULL, *inner);
        vec_each (outer, &search.band)
            if (outer != inner && (*outer)->trips >= SHORTEST_JAMMED_LOOP &&
                (*inner)->trips >= SHORTEST_JAMMED_LOOP)
                add_shapes(&search, *outer, *inner);
    }
    if (is_enabled(&search, PASS_COLLAPSE))
        add_collapsed(&search);
    choose(&search);
}

static bool has_only_inner_jams(const struct node *node)
{
    vec_each (child, &node->children)
        if (!has_only_inner_jams(*child))
            return false;
    return !node->packs && !node->collapses && node->spans.count == 0 &&
           (!node_is_jammed(node) || node->jam.inner);
}

void search_outer_jam(struct planner *planner, const struct scope *scope, struct node *loop,
                      struct plan *best)
{
    struct search search = new_search(planner, scope, loop, best);
    for (int i = 0; i < search.band.count; i++)
        if (node_is_jammed(search.band.items[i]) || !has_only_inner_jams(search.band.items[i]))
            return;
    vec_each (outer, &search.band) {
        order_list orders = interchange_orders(search.nest, &search.band, NULL, *outer);
        vec_each (order, &orders) {
            struct shape_in_band shape = new_shape(&search, order, *outer, *outer);
            if (is_enabled(&search, PASS_JAM) && size_jams(&search, &shape, NO_INNER_JAM))
                add_candidate(&search, &shape, 0, (tiling_list){0});
        }
    }
    choose(&search);
}

void search_wavefront(struct planner *planner, const struct scope *scope, struct node *loop,
                      struct plan *best)
{
    struct search search = new_search(planner, scope, loop, best);
    struct node *rows = search.band.items[search.band.count - 2];
    struct shape_in_band shape = new_shape(&search, &search.band, rows, vec_last(&search.band));
    if (is_enabled(&search, PASS_JAM) && size_jams(&search, &shape, NO_INNER_JAM))
        add_candidate(&search, &shape, 0, (tiling_list){0});
    choose(&search);
}
