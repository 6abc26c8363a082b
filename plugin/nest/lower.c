/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps of lowering, and the sizes below which the original code is left to run. */
#include "lower.h"

#include "cost.h"
#include "weft/target.h"

/* A packed copy pays if it is used this often, and a loop with lanes if it is this long. */
enum { LEAST_REUSE = 4, ENOUGH_LANES = 8 };

static node_list private_copy(struct nest *nest, const node_list *schedule)
{
    node_list copy = {0};
    vec_each (node, schedule)
        vec_push(nest->arena, &copy, node_deep_copy(nest, *node));
    return copy;
}

node_list lower_for_printing(struct nest *nest, const node_list *schedule)
{
    node_list copy = private_copy(nest, schedule);
    return bounds_lower(nest, &copy) ? copy : (node_list){0};
}

/* Each edit has been checked by itself; this checks what they add up to. */
static void verify_order(struct nest *nest, const node_list *nodes)
{
    link_list links = links_within(nest, &(struct scope){0}, nodes);
    const struct link *link = links_violated(nest, &links, nodes);
    if (link && !solver_failed(nest->solver))
        pass_report_fault(arena_format(nest->arena, "the schedule breaks a dependence: %s",
                                       link_describe(nest, link)));
}

static int64_t least_trips(struct nest *nest, const struct leaf *main, int counter)
{
    const struct node *loop = leaf_loop_over(main, counter);
    if (!loop || main->loops[0]->collapses)
        return 1;
    for (int i = 0; i < main->depth; i++)
        if (main->loops[i]->least_trips > 0 && variable_list_has(&main->loops[i]->spans, counter))
            return main->loops[i]->least_trips;
    if (loop->packs)
        return LEAST_REUSE;
    int lanes = loop->jam.lanes < ENOUGH_LANES ? loop->jam.lanes : ENOUGH_LANES;
    return lanes > 1 && nest_ties_counters(nest, &main->piece->statement->domain, counter)
               ? 2 * lanes
               : lanes;
}

static void add_thresholds(struct nest *nest, bool gain_needs_misses, struct lowered *result)
{
    leaf_list leaves = schedule_leaves(nest, &result->nodes);
    const struct leaf *main = heaviest_leaf(&leaves);
    const struct statement *statement = main->piece->statement;
    int variable = nest_add_counter(nest, "trip");
    for (const struct source_loop *loop = statement->loop; loop; loop = loop->parent) {
        polyhedron image =
            range_image(nest, variable, affine_variable(loop->counter), &statement->domain, NULL);
        struct threshold threshold = {.least_trips = least_trips(nest, main, loop->counter)};
        vec_each (access, &statement->accesses)
            threshold.counts_as_data |= access_mentions(*access, loop->counter);
        if (range_of_sets(nest, variable, &(polyhedron_list){&image, 1, 1}, &nest->context,
                          &threshold.range, NULL))
            vec_push(nest->arena, &result->thresholds, threshold);
    }
    result->least_work = pass_param(nest->pass, PARAM_MIN_ITERATIONS);
    if (gain_needs_misses)
        result->least_data =
            (int64_t)cost_cache_bytes(nest, 2) / 2 / ir_type_size(statement->value->type);
}

static bool check_heap(struct nest *nest)
{
    vec_each (array, &nest->arrays) {
        bool needs_heap = (*array)->kind == ARRAY_ROWS ||
                          ((*array)->kind == ARRAY_BUFFER && !storage_is_on_stack(nest, *array));
        if (needs_heap && !storage_has_heap(nest))
            return nest_refuse(
                nest, 0,
                "'%s' needs memory from malloc, which -O1, -ffreestanding, -fno-builtin "
                "or max-heap-size=0 rules out",
                (*array)->name);
    }
    return true;
}

bool nest_lower(struct nest *nest, const node_list *schedule, bool gain_needs_misses,
                struct lowered *result)
{
    const struct scope top = {0};
    *result = (struct lowered){.nodes = private_copy(nest, schedule)};
    node_list *nodes = &result->nodes;
    if (pass_verifies(nest->pass))
        verify_order(nest, nodes);
    if (!pass_forced(nest->pass) && !nest->is_directed)
        add_thresholds(nest, gain_needs_misses, result);
    collapse_lower(nest, nodes);
    if (pass_enabled(nest->pass, PASS_IDIOM) && target_is_hosted())
        idiom_lower(nest, &top, nodes);
    bool packed = pack_lower(nest, &top, nodes);
    if (pass_enabled(nest->pass, PASS_PREFETCH) && target_can_prefetch())
        prefetch_lower(nest, nodes);
    if (!packed || !bounds_lower(nest, nodes) || !storage_lower(nest, nodes))
        nest_refuse(nest, 0, "the bounds of the new loops are too complex");
    else if (check_heap(nest))
        scalar_replace_lower(nest, &top, nodes);
    return nest_is_sound(nest);
}
