/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Pettis and Hansen's ordering of procedures: those that call each other often lie side by side, on
   one page and in different sets of the instruction cache.

       parse  report  scan  main            scan  parse  main  report

   Every order is legal, except where the user has fixed one, by -fno-toplevel-reorder or by
   sections.  An order from profile feedback stays too. */
#include <math.h>

#include "weft/call_graph.h"

static const double most_runs = 1e15;

static bool is_enabled(struct pass_context *context, ir_function function)
{
    return pass_enabled_in(context, function, PASS_LAYOUT);
}

/* Weighs each call by how often its caller runs, if each function is called once from outside. */
static void weigh_calls(struct arena *arena, struct call_graph *graph)
{
    double *calls_of = arena_array(arena, double, graph->functions.count);
    for (int i = graph->calls.count - 1; i >= 0; i--) {
        struct tie *call = &graph->calls.items[i];
        call->weight *= fmin(1 + calls_of[call->a], most_runs);
        if (call->b < call->a)
            calls_of[call->b] += call->weight;
    }
}

bool layout_functions(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    if (ir_unit_is_ordered())
        return false;
    struct call_graph graph = call_graph_build(context, is_enabled);
    weigh_calls(arena, &graph);
    ir_function_list order = call_graph_order(arena, &graph, &graph.calls);
    if (order.count == 0 || graph.functions.count <= 2 || !pass_claim_rewrite(context))
        return false;
    if (pass_dump(context))
        vec_each (function, &order)
            fprintf(pass_dump(context), "Placed %s\n", ir_function_name(arena, *function));
    remark_optimized(ir_function_declaration(order.items[0]), "layout",
                     arena_format(arena, "ordered %d functions by their calls, beginning with '%s'",
                                  order.count, ir_function_name(arena, order.items[0])));
    ir_emit_in_order(&order);
    return true;
}
