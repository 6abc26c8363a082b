/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The functions of the unit that can be moved, by number, and the calls between them. */
#ifndef WEFT_CALL_GRAPH_H
#define WEFT_CALL_GRAPH_H

#include "weft/affinity.h"
#include "weft/pass.h"
#include "weft/pointer_map.h"
#include "weft/unit.h"

struct call_graph {
    ir_function_list functions; /* as far as possible, each after those that it calls */
    struct pointer_map numbers;
    /* From caller to callee, in the order of the callers, weighted by the frequency in one call. */
    tie_list calls;
};

/* Of the functions for which IS_WANTED holds. */
struct call_graph call_graph_build(struct pass_context *context,
                                   bool (*is_wanted)(struct pass_context *context,
                                                     ir_function function));
/* Negative if FUNCTION is not in GRAPH. */
int call_graph_number(const struct call_graph *graph, ir_function function);
/* The functions that have TIES, in the order of affinity_order. */
ir_function_list call_graph_order(struct arena *arena, const struct call_graph *graph,
                                  const tie_list *ties);

#endif
