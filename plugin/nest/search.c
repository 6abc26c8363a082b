/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing among the candidates for one band.  Costs are cheap and legality is not, so they are
   checked from the cheapest up. */
#include "search.h"

#include <math.h>
#include <stdlib.h>

enum { MINOR_SLACK = 4, HIGHEST_MARKUP = 25, ROWS_PER_PACKING = 1024, GATHERED_PER_COPY = 2 };

/* What each of these must buy, as a share of the time.  A copy in a jam, and what it gathers, cost
   compile time and instruction cache; a panel of unknown length may turn out too large for any
   cache; and the author may have known more of the sizes when choosing the order. */
static const double price_of_copy = 0.002, price_of_tiling = 0.01, price_of_unbounded_panel = 0.05,
                    price_of_interchange = 0.02;
/* Tiles that do not bring the traffic down this far only seem to gain. */
static const double traffic_after_tiling = 0.9;

struct candidate {
    struct plan plan; /* its tile loops are only a sketch */
    int number;
    node_list order; /* new nodes, each inside the one before */
    int first_tiled; /* the tile loops go just outside this one */
    tiling_list tilings;
    int stripped;      /* the variable of a loop that runs in strips of one jam, or NO_VARIABLE */
    double plain_cost; /* without the prices that break ties */
};

struct search search_begin(struct planner *planner, const struct scope *scope, struct node *loop,
                           struct plan *best)
{
    return (struct search){.planner = planner,
                           .nest = planner->nest,
                           .scope = scope,
                           .band = node_band(planner->nest, loop),
                           .best = best};
}

static int index_of(const node_list *loops, const struct node *loop)
{
    int index = 0;
    while (loops->items[index]->variable != loop->variable)
        index++;
    return index;
}

struct band_shape search_new_shape(struct search *search, const node_list *order,
                                   const struct node *outer, const struct node *inner)
{
    struct node *top = band_around(search->nest, order, vec_last(&search->band)->children);
    struct band_shape shape = {.order = node_band(search->nest, top)};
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

/* The elements of a register tile that ACCESS moves one by one, around the innermost loop. */
static int elements_gathered(const struct leaf *leaf, const struct access *access)
{
    bool in_memory = access->array->kind != ARRAY_SCALAR || leaf->piece->expanded;
    if (!in_memory || access_mentions(access, leaf->loops[leaf->depth - 1]->variable))
        return 0;
    int rows = 1, lanes = 0;
    for (int i = 0; i < leaf->depth; i++) {
        const struct node *loop = leaf->loops[i];
        if (!access_mentions(access, loop->variable))
            continue;
        if (loop->jam.lanes == 1)
            rows *= loop->jam.copies;
        else if (access_direction(access, loop->variable) == 0 &&
                 access_interleaving(access, loop->variable) == 0)
            lanes = jam_factor(&loop->jam);
    }
    return rows > 1 ? rows * lanes : 0;
}

static int most_gathered(struct nest *nest, struct node *top)
{
    struct arena_mark mark = arena_mark(nest->arena);
    leaf_list leaves = node_leaves(nest, top);
    int most = 0;
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece) {
            int elements = elements_gathered(leaf, access);
            most = elements > most ? elements : most;
        }
    arena_release(nest->arena, mark);
    return most;
}

double search_priced(const struct search *search, double cycles, struct node *top)
{
    double dearer = fmin(sqrt(1 + search->scope->slack), HIGHEST_MARKUP);
    double copies = copies_in(top) + (double)most_gathered(search->nest, top) / GATHERED_PER_COPY;
    return cycles * (1 + price_of_copy * dearer * (copies - 1));
}

/* The band from ROOT down, with a loop over the strips of VARIABLE just around the loop over it. */
static struct node *in_strips(struct nest *nest, struct node *root, int variable, bool sketch)
{
    if (root->variable != variable)
        return node_with_children(
            nest, root,
            node_list_of(nest, in_strips(nest, root->children.items[0], variable, sketch)));
    struct tiling strips = tiling_of_loop(nest, root, root, jam_factor(&root->jam));
    if (!sketch)
        strips.variable =
            nest_add_counter(nest, arena_format(nest->arena, "%s_strip", node_name(nest, root)));
    struct node *loop = tile(nest, root, &(tiling_list){&strips, 1, 1}, sketch);
    loop->notes = NULL;
    return loop;
}

static struct node *assemble(struct search *search, struct candidate *candidate, bool sketch)
{
    node_list around = candidate->order;
    if (candidate->tilings.count == 0)
        return around.items[0];
    around.count = candidate->first_tiled;
    struct node *tiled =
        tile(search->nest, around.items[around.count], &candidate->tilings, sketch);
    if (candidate->stripped != NO_VARIABLE)
        tiled = in_strips(search->nest, tiled, candidate->stripped, sketch);
    return band_around(search->nest, &around, node_list_of(search->nest, tiled));
}

static unsigned passes_of(const struct search *search, const struct candidate *candidate)
{
    unsigned passes = schedule_passes(&candidate->plan.nodes);
    passes |= candidate->tilings.count > 0 ? 1U << PASS_TILE : 0;
    passes |= interchange_changes(&search->band, &candidate->order) ? 1U << PASS_INTERCHANGE : 0;
    vec_each (loop, &candidate->order) {
        passes |= node_is_jammed(*loop) ? 1U << PASS_JAM : 0;
        passes |= (*loop)->packs ? 1U << PASS_PACK : 0;
        passes |= (*loop)->collapses ? 1U << PASS_COLLAPSE : 0;
    }
    return passes;
}

/* Each packed panel passes over all the rows, which for sizes beyond the estimated ones come from
   memory.  Blocks of rows stay in the last cache, and are long enough to pay for packing again. */
static void block_rows(struct search *search, const struct band_shape *shape, tiling_list *tilings)
{
    struct nest *nest = search->nest;
    struct node *rows = shape->outer;
    int factor = jam_factor(&rows->jam), size = (ROWS_PER_PACKING + factor - 1) / factor * factor;
    if (tilings->count != 1 || node_is_innermost(shape->inner) || search->scope->in_tile ||
        (rows->trips_known && rows->trips < 2 * size) || nest->wishes.count > 0 ||
        pass_param(nest->pass, PARAM_TILE_SIZE) != PARAM_AUTO)
        return;
    tiling_list both = {0};
    vec_push(nest->arena, &both, tiling_of_loop(nest, rows, rows, size));
    vec_push(nest->arena, &both, tilings->items[0]);
    *tilings = both;
}

void search_add(struct search *search, const struct band_shape *shape, int first_tiled,
                tiling_list tilings)
{
    struct nest *nest = search->nest;
    struct candidate candidate = {.number = search->candidates.count,
                                  .order = shape->order,
                                  .first_tiled = first_tiled,
                                  .tilings = tilings,
                                  .stripped =
                                      shape->in_strips ? shape->inner->variable : NO_VARIABLE};
    struct plan *plan = &candidate.plan;
    plan->nodes = node_list_of(nest, assemble(search, &candidate, true));
    struct cost cost = cost_of(nest, search->scope, &plan->nodes, false);
    bool packs = shape->outer && shape->outer->packs;
    if (tilings.count == 0)
        search->untiled_memory = cost.memory;
    else if (!packs && !pass_forced(nest->pass) &&
             !wish_for(nest, DIRECTIVE_TILE, tilings.items->loop->variable) &&
             cost.memory > traffic_after_tiling * search->untiled_memory)
        return;
    const struct node *last = vec_last(&shape->order);
    bool is_unbounded = packs && last != shape->inner && !last->trips_known && tilings.count < 2;
    candidate.plain_cost = cost_total(cost);
    cost.core = search_priced(search, cost.core, shape->order.items[0]);
    plan->cost = cost_total(cost) * (1 + price_of_tiling * tilings.count +
                                     (is_unbounded ? price_of_unbounded_panel : 0));
    plan->passes = passes_of(search, &candidate);
    plan->cost *= plan->passes >> PASS_INTERCHANGE & 1 ? 1 + price_of_interchange : 1;
    plan->wishes = wishes_granted(nest, &plan->nodes);
    if (!plan_is_better(search->planner, plan, search->best))
        return;
    if (packs && !shape->in_strips)
        block_rows(search, shape, &candidate.tilings);
    vec_push(nest->arena, &search->candidates, candidate);
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    if (a->plan.wishes != b->plan.wishes)
        return b->plan.wishes - a->plan.wishes;
    return a->plan.cost != b->plan.cost ? (a->plan.cost > b->plan.cost ? 1 : -1)
                                        : a->number - b->number;
}

static int compare_forced_candidates(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int more = __builtin_popcount(b->plan.passes) - __builtin_popcount(a->plan.passes);
    return more && a->plan.wishes == b->plan.wishes ? more : compare_candidates(left, right);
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
    struct band_shape plain =
        search_new_shape(search, &candidate->order, NULL, candidate->order.items[0]);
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

void search_end(struct search *search)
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
