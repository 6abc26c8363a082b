/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/call_graph.h. */
#include "weft/call_graph.h"

int call_graph_number(const struct call_graph *graph, ir_function function)
{
    ir_function *slot = function ? pointer_map_get(&graph->numbers, function) : NULL;
    return slot ? (int)(slot - graph->functions.items) : -1;
}

static void add_calls(struct arena *arena, struct call_graph *graph, int caller)
{
    ir_function_list parts = ir_function_parts(arena, graph->functions.items[caller]);
    vec_each (part, &parts) {
        ir_arc_list arcs = ir_part_arcs(arena, *part);
        vec_each (arc, &arcs) {
            int callee = call_graph_number(graph, arc->callee);
            if (callee >= 0 && arc->frequency > 0)
                vec_push(arena, &graph->calls, ((struct tie){caller, callee, arc->frequency}));
        }
    }
}

struct call_graph call_graph_build(struct pass_context *context,
                                   bool (*is_wanted)(struct pass_context *context,
                                                     ir_function function))
{
    struct arena *arena = pass_arena(context);
    struct call_graph graph = {0};
    ir_function_list all = ir_unit_functions(arena);
    vec_each (function, &all)
        if (ir_function_can_be_moved(*function) && is_wanted(context, *function))
            vec_push(arena, &graph.functions, *function);
    vec_each (slot, &graph.functions)
        pointer_map_put(arena, &graph.numbers, *slot, slot);
    for (int caller = 0; caller < graph.functions.count; caller++)
        add_calls(arena, &graph, caller);
    return graph;
}

ir_function_list call_graph_order(struct arena *arena, const struct call_graph *graph,
                                  const tie_list *ties)
{
    graph_nodes order = affinity_order(arena, graph->functions.count, ties);
    ir_function_list functions = {0};
    vec_each (number, &order)
        vec_push(arena, &functions, graph->functions.items[*number]);
    return functions;
}
