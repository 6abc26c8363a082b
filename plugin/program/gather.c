/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Under -flto, the other passes of the family see one partition at a time.  Before GCC cuts the
   program up, this brings together the functions that they may want to see at once: a loop and the
   leaf that it calls, and the users of a large array.  It changes no code. */
#include "weft/call_graph.h"
#include "weft/guards.h"
#include "weft/objects.h"

/* GCC's guess for a call in a loop is well above this. */
static const double least_frequency = 2;
enum { LEAST_ARRAY_BYTES = 1 << 15 };

static bool is_wanted(struct pass_context *context, ir_function function)
{
    for (enum pass_id pass = PASS_CLONE; pass <= PASS_PAD; pass++)
        if (pass_enabled_in(context, function, pass))
            return true;
    return false;
}

static void tie_loops_to_leaves(struct arena *arena, const struct call_graph *graph, tie_list *ties)
{
    bool *calls_others = arena_array(arena, bool, graph->functions.count);
    vec_each (call, &graph->calls)
        calls_others[call->a] = true;
    vec_each (call, &graph->calls)
        if (call->weight >= least_frequency && !calls_others[call->b])
            vec_push(arena, ties, *call);
}

static void tie_users(struct arena *arena, const struct call_graph *graph, ir_value variable,
                      tie_list *ties)
{
    struct ir_array array;
    if (!ir_describe_array(variable, &array) || ir_object_size(variable) < LEAST_ARRAY_BYTES)
        return;
    ir_function_list users = ir_variable_users(arena, variable);
    int first = -1;
    vec_each (user, &users) {
        int number = call_graph_number(graph, ir_part_owner(*user));
        first = first < 0 ? number : first;
        if (number >= 0)
            vec_push(arena, ties, ((struct tie){first, number, 1}));
    }
}

bool program_gather(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    if (!ir_unit_will_be_partitioned() || ir_unit_is_ordered() ||
        pass_enabled(context, PASS_LAYOUT))
        return false;
    struct call_graph graph = call_graph_build(context, is_wanted);
    tie_list ties = {0};
    tie_loops_to_leaves(arena, &graph, &ties);
    ir_value_list variables = ir_unit_variables(arena);
    vec_each (variable, &variables)
        tie_users(arena, &graph, *variable, &ties);
    ir_function_list order = call_graph_order(arena, &graph, &ties);
    if (pass_dump(context))
        vec_each (function, &order)
            fprintf(pass_dump(context), "Gathered %s\n", ir_function_name(arena, *function));
    ir_partition_in_order(&order);
    return false;
}
