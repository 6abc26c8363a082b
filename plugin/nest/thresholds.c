/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sizes below which the guard leaves the original code to run. */
#include "lower.h"

#include <math.h>

#include "cost.h"
#include "weft/integers.h"
#include "weft/target.h"

/* A packed copy pays if it is used this often, and a loop with lanes if it is this long. */
enum { LEAST_REUSE = 4, ENOUGH_LANES = 8, LONGEST_SHORT_LOOP = 7 };
/* The costs take a window with an unknown step for a long loop, and do not hold for a tiny one. */
enum { SMALLEST_STEPPED_WINDOW = 4 };

static void shorten(const node_list *nodes, int counter, int trips)
{
    vec_each (each, nodes) {
        struct node *node = *each;
        if (node->variable == counter && node->trips > trips) {
            node->trips = trips;
            node->trips_known = true;
            node->ragged_share = 0;
        } else if (variable_list_has(&node->spans, counter)) {
            node->trips = 1;
        }
        shorten(&node->children, counter, trips);
    }
}

static double cost_if_short(struct nest *nest, const node_list *nodes, bool as_source, int counter,
                            int trips)
{
    struct arena_mark mark = arena_mark(nest->arena);
    node_list copy = {0};
    vec_each (node, nodes)
        vec_push(nest->arena, &copy, node_deep_copy_loops(nest, *node));
    shorten(&copy, counter, trips);
    double cost = cost_total(cost_of(nest, &(struct scope){0}, &copy, as_source));
    arena_release(nest->arena, mark);
    return cost;
}

/* The plan was made for long loops.  Where one is short, its edges and copies may cost more than
   they gain. */
static int64_t least_paying_trips(struct nest *nest, const node_list *source, const node_list *plan,
                                  int counter, int64_t least)
{
    while (least <= LONGEST_SHORT_LOOP &&
           cost_if_short(nest, plan, false, counter, (int)least) >
               cost_if_short(nest, source, true, counter, (int)least))
        least++;
    return least;
}

static bool is_triangular(const struct nest *nest, const polyhedron *domain, int counter)
{
    vec_each (constraint, domain) {
        struct affine rest = affine_without(*constraint, counter);
        if (affine_coefficient(constraint, counter) != 0 && nest_mentions_counter(nest, &rest))
            return true;
    }
    return false;
}

static int64_t least_trips(struct nest *nest, const struct leaf *main, int counter)
{
    const struct node *loop = leaf_loop_over(main, counter);
    if (!loop || main->loops[0]->collapses)
        return 1;
    for (int i = 0; i < main->depth; i++)
        if (main->loops[i]->least_trips > 0 && variable_list_has(&main->loops[i]->spans, counter))
            return main->loops[i]->least_trips;
    if (loop->least_trips > 0)
        return loop->least_trips;
    if (loop->packs)
        return int_max(loop->jam.copies, LEAST_REUSE);
    int lanes = loop->jam.lanes < ENOUGH_LANES ? loop->jam.lanes : ENOUGH_LANES;
    const struct statement *statement = main->piece->statement;
    if (lanes == 1 || !is_triangular(nest, &statement->domain, counter))
        return lanes;
    /* With no third loop, nothing makes up for the triangle that a jam runs one by one. */
    return 2 * (source_depth(statement->loop) == 2 ? jam_factor(&loop->jam) : lanes);
}

/* The second-level cache keeps up with all but the edges of tiles, unless it is narrower than a
   line, as it tends to be where vectors are. */
static int64_t least_missing_elements(const struct nest *nest, ir_type type)
{
    bool is_narrow = target_lanes(type) * ir_type_size(type) < target_line_bytes();
    double bytes = cost_cache_bytes(nest, 2) / 2;
    return (int64_t)(is_narrow ? fmin(2 * cost_cache_bytes(nest, 1), bytes) : bytes) /
           ir_type_size(type);
}

/* The access that most loops move.  Of equals, the one with the inner loops is swept most often. */
static const struct access *largest_access(const struct statement *statement)
{
    const struct access *largest = NULL;
    int highest = -1;
    vec_each (access, &statement->accesses) {
        int loops = 0, depths = 0;
        for (const struct source_loop *loop = statement->loop; loop; loop = loop->parent) {
            loops += access_mentions(*access, loop->counter);
            depths = 2 * depths + access_mentions(*access, loop->counter);
        }
        int rank = (loops << NEST_MAX_DEPTH) + depths;
        largest = rank > highest ? *access : largest;
        highest = int_max(rank, highest);
    }
    return largest;
}

/* Tiles alone gain only if one array outgrows the cache.  A jam saves loads from any level. */
static bool counts_as_data(const struct leaf *main, int counter)
{
    const struct statement *statement = main->piece->statement;
    bool jams = false;
    for (int i = 0; i < main->depth; i++)
        jams |= node_is_jammed(main->loops[i]);
    vec_each (access, &statement->accesses)
        if (access_mentions(*access, counter) && (jams || *access == largest_access(statement)))
            return true;
    return false;
}

/* The values of COUNTER, as sets over VARIABLE, in each case of the assignment that MAIN is a case
   of.  MAIN itself may cover just an edge. */
static polyhedron_list values_in_all_cases(struct nest *nest, int variable, int counter,
                                           const struct statement *main)
{
    polyhedron_list images = {0};
    vec_each (statement, &nest->statements)
        if ((*statement)->loop == main->loop && (*statement)->position == main->position)
            vec_push(
                nest->arena, &images,
                range_image(nest, variable, affine_variable(counter), &(*statement)->domain, NULL));
    return images;
}

void thresholds_add(struct nest *nest, const node_list *source, const node_list *plan,
                    bool gain_needs_misses, struct lowered *result)
{
    leaf_list leaves = schedule_leaves(nest, plan);
    const struct leaf *main = heaviest_leaf(&leaves);
    const struct statement *statement = main->piece->statement;
    int variable = nest_add_counter(nest, "trip");
    for (const struct source_loop *loop = statement->loop; loop; loop = loop->parent) {
        polyhedron_list images = values_in_all_cases(nest, variable, loop->counter, statement);
        struct threshold threshold = {.least_trips = least_trips(nest, main, loop->counter)};
        const struct node *node = leaf_loop_over(main, loop->counter);
        if (node && (!node->trips_known || node->ragged_share > 0) && !main->loops[0]->collapses)
            threshold.least_trips =
                least_paying_trips(nest, source, plan, loop->counter, threshold.least_trips);
        if (nest->steps.count > 0 && !nest->has_unit_steps && statement->target &&
            !access_mentions(statement->target, loop->counter))
            threshold.least_trips = int_max(threshold.least_trips, SMALLEST_STEPPED_WINDOW);
        threshold.counts_as_data = counts_as_data(main, loop->counter);
        if (range_of_sets(nest, variable, &images, &nest->context, &threshold.range, NULL))
            vec_push(nest->arena, &result->thresholds, threshold);
    }
    result->least_work = pass_param(nest->pass, PARAM_MIN_ITERATIONS);
    if (gain_needs_misses)
        result->least_data = least_missing_elements(nest, statement->value->type);
}
