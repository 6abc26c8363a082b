/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps of lowering. */
#include "lower.h"

#include "weft/target.h"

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

static bool check_heap(struct nest *nest)
{
    vec_each (array, &nest->arrays) {
        bool needs_heap = (*array)->kind == ARRAY_ROWS ||
                          ((*array)->kind == ARRAY_BUFFER && !buffer_is_on_stack(nest, *array));
        if (needs_heap && !buffer_has_heap(nest))
            return nest_refuse(
                nest, 0,
                "'%s' needs memory from malloc, which -O1, -ffreestanding, -fno-builtin "
                "or max-heap-size=0 rules out",
                (*array)->name);
    }
    return true;
}

bool nest_lower(struct nest *nest, const node_list *schedule, struct lowered *result)
{
    const struct scope top = {0};
    result->nodes = private_copy(nest, schedule);
    node_list *nodes = &result->nodes;
    if (pass_verifies(nest->pass))
        verify_order(nest, nodes);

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
