/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The planner: a recursion over the schedule that keeps, for each loop, the cheapest of what the
   transformations offer. */
#include "plan.h"

enum { ROWS_OF_TABLE = 192, STRIP_OF_VECTOR = 1024, LONG_VECTOR = 1 << 16 };

/* Every transformation must buy this much, so that ties go to the simpler plan. */
static const double price_of_pass = 0.004;

static struct plan plan_sequence(struct planner *planner, const struct scope *scope,
                                 const node_list *nodes);

static struct plan plan_whole(struct planner *planner, const struct scope *scope,
                              struct node *loop);

static bool is_enabled(const struct planner *planner, enum pass_id pass)
{
    return pass_enabled(planner->nest->pass, pass) && !solver_failed(planner->nest->solver);
}

static struct plan plan_of(struct planner *planner, const struct scope *scope, node_list nodes)
{
    return (struct plan){nodes, cost_total(cost_of(planner->nest, scope, &nodes, false)),
                         schedule_passes(&nodes), wishes_granted(planner->nest, &nodes)};
}

bool plan_is_better(const struct planner *planner, const struct plan *a, const struct plan *b)
{
    int a_count = __builtin_popcount(a->passes), b_count = __builtin_popcount(b->passes);
    if (a->wishes != b->wishes)
        return a->wishes > b->wishes;
    if (pass_forced(planner->nest->pass) && a_count != b_count)
        return a_count > b_count;
    return a->cost * (1 + price_of_pass * a_count) < b->cost * (1 + price_of_pass * b_count);
}

void plan_dump(struct planner *planner, const char *verdict, const struct plan *plan)
{
    if (planner->dump)
        (void)fprintf(planner->dump, "  %*s%-10.4g %-12s%s\n", 2 * planner->depth, "", plan->cost,
                      verdict, print_outline(planner->nest, &plan->nodes));
}

void plan_note_obstacle(struct planner *planner, enum pass_id pass, const struct node *loop,
                        const char *action, const char *reason)
{
    if (!planner->obstacles[pass].text)
        planner->obstacles[pass] =
            (struct note){pass, loop->location,
                          arena_format(planner->nest->arena, "not %s: %s", action, reason), NULL};
}

static void consider(struct planner *planner, struct plan *best, const char *kind, struct plan plan)
{
    plan_dump(planner, kind, &plan);
    if (plan_is_better(planner, &plan, best))
        *best = plan;
}

static double weight_of(struct nest *nest, const node_list *nodes)
{
    leaf_list leaves = schedule_leaves(nest, nodes);
    return leaf_weight(heaviest_leaf(&leaves));
}

/* SCOPE as it is for NODE, which is one of SIBLINGS. */
static struct scope scope_among(struct nest *nest, const struct scope *scope,
                                const node_list *siblings, struct node *node)
{
    struct scope own = *scope;
    own.slack = (1 + scope->slack) * weight_of(nest, siblings) /
                    weight_of(nest, &(node_list){&node, 1, 1}) -
                1;
    return own;
}

/* Each of PARTS with the best plan in which it is not distributed. */
static struct plan plan_parts(struct planner *planner, const struct scope *scope,
                              const node_list *parts)
{
    node_list planned = {0};
    vec_each (part, parts) {
        struct scope own = scope_among(planner->nest, scope, parts, *part);
        struct plan plan = plan_whole(planner, &own, *part);
        node_list_append(planner->nest, &planned, &plan.nodes);
    }
    return plan_of(planner, scope, planned);
}

static struct scope scope_below(struct nest *nest, const struct scope *scope, const node_list *band)
{
    struct scope inside = *scope;
    vec_each (loop, band)
        inside = scope_inside(nest, &inside, *loop);
    return inside;
}

/* The band stays, and what is inside it is planned by itself. */
static void try_inner_loops(struct planner *planner, const struct scope *scope, struct node *loop,
                            struct plan *best)
{
    struct nest *nest = planner->nest;
    node_list band = node_band(nest, loop);
    if (node_is_innermost(vec_last(&band)))
        return;
    struct scope inside = scope_below(nest, scope, &band);
    struct node *planned =
        band_around(nest, &band, plan_sequence(planner, &inside, &vec_last(&band)->children).nodes);
    consider(planner, best, "inner", plan_of(planner, scope, node_list_of(nest, planned)));
    search_outer_jam(planner, scope, planned, best);
}

static void try_reversals(struct planner *planner, const struct scope *scope, struct node *loop,
                          struct plan *best)
{
    struct nest *nest = planner->nest;
    link_list links = links_in_node(nest, scope, loop);
    struct node *reversed = loop;
    for (int level = node_band(nest, loop).count - 1; level >= 0; level--) {
        bool wanted = reverse_may_help(nest, &links, loop, level) ||
                      (pass_forced(nest->pass) && reversed == loop);
        struct node *further = wanted ? reverse(nest, scope, reversed, level) : NULL;
        reversed = further ? further : reversed;
    }
    if (reversed == loop)
        return;
    consider(planner, best, "reversed", plan_of(planner, scope, node_list_of(nest, reversed)));
    search_band(planner, scope, reversed, best);
}

static void try_wavefront(struct planner *planner, const struct scope *scope, struct node *loop,
                          struct plan *best)
{
    struct node *skewed = skew_wavefront(planner->nest, scope, loop);
    if (!skewed)
        return;
    consider(planner, best, "skewed", plan_of(planner, scope, node_list_of(planner->nest, skewed)));
    search_wavefront(planner, scope, skewed, best);
}

static void try_gathering(struct planner *planner, const struct scope *scope, struct node *loop,
                          struct plan *best)
{
    struct node *skewed = scope->in_tile || planner->nest->wishes.count > 0
                              ? NULL
                              : skew_to_gather(planner->nest, loop);
    if (skewed)
        search_band(planner, scope, skewed, best);
}

/* Blocks the outermost loop of the band that can be; those around it run over a batch. */
static void try_blocks(struct planner *planner, const struct scope *scope, struct node *loop,
                       struct plan *best)
{
    struct nest *nest = planner->nest;
    node_list band = node_band(nest, loop), around = {0};
    struct scope inside = *scope;
    struct blocking blocking;
    vec_each (level, &band) {
        if (cost_footprint(&(node_list){level, 1, 1}) <= cost_cache_bytes(nest, 1) &&
            !pass_forced(nest->pass))
            return;
        if (!block(nest, &inside, *level, &blocking)) {
            vec_push(nest->arena, &around, *level);
            inside = scope_inside(nest, &inside, *level);
            continue;
        }
        inside = scope_below(nest, &inside, &blocking.tile_loops);
        inside.in_tile = true;
        node_list_append(nest, &around, &blocking.tile_loops);
        struct node *tiled =
            band_around(nest, &around, plan_sequence(planner, &inside, &blocking.body).nodes);
        consider(planner, best, "blocked", plan_of(planner, scope, node_list_of(nest, tiled)));
        return;
    }
}

/* The best plan in which LOOP is not distributed. */
static struct plan plan_whole(struct planner *planner, const struct scope *scope, struct node *loop)
{
    struct plan best = plan_of(planner, scope, node_list_of(planner->nest, loop));
    if (loop->piece || solver_failed(planner->nest->solver))
        return best;
    plan_dump(planner, "as it is", &best);
    planner->depth++;
    search_band(planner, scope, loop, &best);
    try_inner_loops(planner, scope, loop, &best);
    /* A directive is about the loops as they were written. */
    if (is_enabled(planner, PASS_REVERSE) && !scope->in_tile && planner->nest->wishes.count == 0)
        try_reversals(planner, scope, loop, &best);
    if (is_enabled(planner, PASS_SKEW)) {
        try_wavefront(planner, scope, loop, &best);
        try_gathering(planner, scope, loop, &best);
    }
    if (is_enabled(planner, PASS_TILE) && !scope->in_tile)
        try_blocks(planner, scope, loop, &best);
    planner->depth--;
    return best;
}

static int count_nodes(const node_list *nodes)
{
    int count = nodes->count;
    vec_each (node, nodes)
        count += count_nodes(&(*node)->children);
    return count;
}

/* A buffer for a whole nest would take fresh pages in each call, and perhaps more than there are.
   One for a strip of LOOP is used again and again. */
static struct plan plan_in_strips(struct planner *planner, const struct scope *scope,
                                  struct node *loop, enum distribution mode, int length)
{
    struct nest *nest = planner->nest;
    struct tiling strips = tiling_of_loop(nest, loop, loop, length);
    struct node *tiled = tile(nest, loop, &(tiling_list){&strips, 1, 1}, false);
    struct scope inside = scope_inside(nest, scope, tiled);
    inside.in_tile = true;
    node_list parts = distribute(nest, &inside, &tiled->children, mode);
    tiled->children = plan_parts(planner, &inside, &parts).nodes;
    return plan_of(planner, scope, node_list_of(nest, tiled));
}

/* 0 if the scalars that PARTS expand need no strips. */
static int strip_length(const struct planner *planner, const struct scope *scope,
                        const struct node *loop, const node_list *parts)
{
    if (!is_enabled(planner, PASS_TILE) || scope->in_tile || scope->outer.count > 0 ||
        planner->nest->wishes.count > 0)
        return 0;
    int rank = distribute_expanded_rank(parts);
    if (rank > 1)
        return loop->trips > 2 * ROWS_OF_TABLE ? ROWS_OF_TABLE : 0;
    return rank == 1 && loop->trips > LONG_VECTOR ? STRIP_OF_VECTOR : 0;
}

static void try_distributions(struct planner *planner, const struct scope *scope, struct node *loop,
                              struct plan *best)
{
    struct nest *nest = planner->nest;
    node_list whole = node_list_of(nest, loop);
    int sizes[DISTRIBUTION_COUNT + 1] = {count_nodes(&whole)};
    for (enum distribution mode = 0; mode < DISTRIBUTION_COUNT; mode++) {
        node_list parts = distribute(nest, scope, &whole, mode);
        bool is_new = true;
        sizes[mode + 1] = count_nodes(&parts);
        for (unsigned earlier = 0; earlier <= mode; earlier++)
            is_new &= sizes[earlier] != sizes[mode + 1];
        if (!is_new || (mode == KEEP_TEMPORARIES && !buffer_has_heap(nest)))
            continue;
        int strip = strip_length(planner, scope, loop, &parts);
        if (parts.count == 1) {
            consider(planner, best, "distributed", plan_of(planner, scope, parts));
            search_band(planner, scope, parts.items[0], best);
        } else if (strip > 0) {
            consider(planner, best, "distributed",
                     plan_in_strips(planner, scope, loop, mode, strip));
        } else {
            consider(planner, best, "distributed", plan_parts(planner, scope, &parts));
        }
    }
    if (sizes[DISTRIBUTION_COUNT] == sizes[0] &&
        count_nodes(&whole) > node_band(nest, loop).count + 1)
        plan_note_obstacle(planner, PASS_DISTRIBUTE, loop, "distributed",
                           "its statements depend on each other in a cycle");
}

static struct plan plan_loop(struct planner *planner, const struct scope *scope, struct node *loop)
{
    struct plan best = plan_whole(planner, scope, loop);
    if (!loop->piece && is_enabled(planner, PASS_DISTRIBUTE))
        try_distributions(planner, scope, loop, &best);
    return best;
}

/* A fused loop is planned without distribution, which would only undo it. */
static struct plan plan_fused(struct planner *planner, const struct scope *scope,
                              struct node *fused)
{
    struct nest *nest = planner->nest;
    node_list parts = node_list_of(nest, fused);
    if (is_enabled(planner, PASS_SPLIT))
        parts = split(nest, scope, &parts);
    return plan_parts(planner, scope, &parts);
}

/* Loops that have been fused so far, and their best plan. */
struct run {
    struct node *loop;
    struct plan plan;
};

static bool extend_run(struct planner *planner, const struct scope *scope, struct run *run,
                       const struct run *next)
{
    struct nest *nest = planner->nest;
    if (!is_enabled(planner, PASS_FUSE) || scope->in_tile || run->loop->piece ||
        next->loop->piece ||
        !(pass_forced(nest->pass) || wish_for(nest, DIRECTIVE_FUSE, next->loop->variable) ||
          fuse_would_share_data(nest, run->loop, next->loop)))
        return false;
    const char *reason = NULL;
    struct node *fused = fuse(nest, scope, run->loop, next->loop, &reason);
    if (!fused) {
        if (reason)
            plan_note_obstacle(planner, PASS_FUSE, next->loop, "fused", reason);
        return false;
    }
    struct plan together = plan_fused(planner, scope, fused);
    struct plan apart = {{0},
                         run->plan.cost + next->plan.cost,
                         run->plan.passes | next->plan.passes,
                         run->plan.wishes + next->plan.wishes};
    plan_dump(planner, "fused", &together);
    if (together.wishes != apart.wishes
            ? together.wishes < apart.wishes
            : !pass_forced(nest->pass) && together.cost > 0.9 * apart.cost)
        return false;
    *run = (struct run){fused, together};
    return true;
}

/* A statement between two loops, such as the start of a sum, need not keep them from fusing. */
static bool can_go_first(struct planner *planner, const struct scope *scope, struct node *node,
                         const struct run *run)
{
    if (!node->piece || run->loop->piece || scope->in_tile || !is_enabled(planner, PASS_FUSE) ||
        node->piece->statement->value->kind != EXPRESSION_VALUE)
        return false;
    leaf_list leaves = node_leaves(planner->nest, run->loop);
    vec_each (leaf, &leaves)
        if (dependences_between(planner->nest, leaf->piece->statement, node->piece->statement)
                ->count > 0)
            return false;
    return true;
}

static struct plan plan_sequence(struct planner *planner, const struct scope *scope,
                                 const node_list *nodes)
{
    node_list planned = {0};
    struct run run = {0};
    vec_each (node, nodes) {
        struct scope own = scope_among(planner->nest, scope, nodes, *node);
        struct run next = {*node, plan_loop(planner, &own, *node)};
        if (run.loop && can_go_first(planner, scope, *node, &run)) {
            vec_push(planner->nest->arena, &planned, *node);
            continue;
        }
        if (run.loop && extend_run(planner, scope, &run, &next))
            continue;
        node_list_append(planner->nest, &planned, &run.plan.nodes);
        run = next;
    }
    node_list_append(planner->nest, &planned, &run.plan.nodes);
    return plan_of(planner, scope, planned);
}

struct plan plan_schedule(struct planner *planner, const node_list *source)
{
    const struct scope top = {0};
    node_list nodes =
        is_enabled(planner, PASS_SPLIT) ? split(planner->nest, &top, source) : *source;
    return plan_sequence(planner, &top, &nodes);
}
