/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prefetching of affine accesses, after Mowry, Lam and Gupta: only what will miss is fetched
   ahead, and each cache line once.

   An access is passed over if its loop reuses one element, if the whole nest fits the cache, or if
   another access runs ahead of it through the same lines.  A loop that takes several iterations to
   cross a line is unrolled until it crosses one in each.  A prefetch never faults, so this is
   always legal.  indirect.c prefetches a[index[i]]. */
#include "lower.h"

#include <stdlib.h>

#include "cost.h"
#include "weft/target.h"

enum { MAX_UNROLL = 16 };

static bool is_led_by(const struct access *access, const struct access *leader, int variable,
                      int64_t line)
{
    if (access->array != leader->array)
        return false;
    for (int d = 0; d < access->array->shape.count; d++) {
        int64_t step = affine_coefficient(&access->subscripts[d], variable);
        int64_t lead = leader->subscripts[d].constant - access->subscripts[d].constant;
        bool same_line = d == access->array->shape.count - 1 &&
                         llabs(lead) * access->array->shape.strides[d].coefficient < line;
        if (!affine_parallel(&access->subscripts[d], &leader->subscripts[d]) ||
            (step ? step * lead < 0 : lead != 0 && !same_line))
            return false;
    }
    return true;
}

static void add_stream(struct nest *nest, struct node *loop, const struct access *access)
{
    int64_t line = target_line_bytes();
    vec_each (known, &loop->prefetched) {
        bool is_write = known->is_write || access->is_write;
        if (is_led_by(known, access, loop->variable, line))
            *known = *access;
        if (is_led_by(access, known, loop->variable, line)) {
            known->is_write = is_write;
            return;
        }
    }
    vec_push(nest->arena, &loop->prefetched, *access);
}

int prefetch_interval(const struct access *access, int variable)
{
    const struct shape *shape = &access->array->shape;
    if (access_jumps_rows(access, variable))
        return 1;
    int64_t bytes = llabs(affine_coefficient(&access->subscripts[shape->count - 1], variable)) *
                    shape->strides[shape->count - 1].coefficient;
    int64_t interval = target_line_bytes() / bytes;
    return interval > 1 ? (int)interval : 1;
}

static void plan_prefetches(struct nest *nest, struct node *loop, bool may_unroll)
{
    int interval = 1;
    vec_each (child, &loop->children)
        each_access (access, (*child)->piece)
            if (access->array->kind == ARRAY_MEMORY && access_mentions(access, loop->variable))
                add_stream(nest, loop, access);
    vec_each (stream, &loop->prefetched) {
        int own = prefetch_interval(stream, loop->variable);
        interval = own > interval ? own : interval;
        node_add_note(nest, loop, PASS_PREFETCH, "prefetched %s, %ld cache lines ahead",
                      print_access(nest, stream), pass_param(nest->pass, PARAM_PREFETCH_DISTANCE));
    }
    /* Unrolling runs each statement for all copies in turn, so one statement is always legal. */
    long room = pass_param(nest->pass, PARAM_MAX_JAMMED_SIZE) /
                loop->children.items[0]->piece->statement->steps.count;
    while (interval > 1 && (interval > MAX_UNROLL || interval > room))
        interval /= 2;
    if (may_unroll && !node_is_jammed(loop) && loop->children.count == 1)
        loop->jam = (struct jam){interval, 1, true};
}

static void prefetch_in(struct nest *nest, const node_list *nodes, bool in_jam)
{
    vec_each (node, nodes)
        if (!node_is_innermost(*node))
            prefetch_in(nest, &(*node)->children, in_jam || node_is_jammed(*node));
        else if ((*node)->idiom == IDIOM_NONE)
            plan_prefetches(nest, *node, !in_jam);
}

void prefetch_lower(struct nest *nest, const node_list *nodes)
{
    if (pass_forced(nest->pass) || cost_footprint(nodes) > cost_cache_bytes(nest, 2))
        prefetch_in(nest, nodes, false);
}
