/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dependences between the operations of a loop, each with its distance in iterations. */
#include "modulo.h"

/* Beyond this, the difference of two addresses may have wrapped. */
enum { MAX_GAP = 1 << 28 };

static const struct modulo_operation *operation_at(const struct modulo_graph *graph, int index)
{
    return &graph->loop->operations.items[index];
}

static void add_edge(struct modulo_graph *graph, enum rtl_dependence kind, int from, int to,
                     int distance)
{
    int delay = rtl_delay(kind, operation_at(graph, from)->insn, operation_at(graph, to)->insn);
    struct modulo_edge edge = {from, to, delay, distance};
    vec_push(graph->loop->arena, &graph->leaving[from], edge);
    vec_push(graph->loop->arena, &graph->entering[to], edge);
}

/* The first run of SECOND that follows a run of FIRST. */
static int least_distance(int first, int second)
{
    return first < second ? 0 : 1;
}

static void add_flow_edges(struct modulo_graph *graph, int index)
{
    const struct modulo_operation *operation = operation_at(graph, index);
    for (int i = 0; i < operation->effects.mentions.count; i++) {
        struct modulo_source source = operation->sources[i];
        if (source.operation != MODULO_NONE)
            add_edge(graph, RTL_FLOW, source.operation, index, source.distance);
    }
}

/* A register that keeps its name must not be written too early.  Flags that no one reads may. */
static void add_name_edges(struct modulo_graph *graph, int first, int second)
{
    vec_each (later, &operation_at(graph, second)->effects.mentions) {
        const struct modulo_variable *variable = modulo_variable(graph->loop, later->reg);
        if (!later->writes || !variable->keeps_name || !variable->is_read)
            continue;
        vec_each (earlier, &operation_at(graph, first)->effects.mentions)
            if (earlier->reg == later->reg && !(earlier->is_clobber && later->is_clobber))
                add_edge(graph, earlier->writes ? RTL_OUTPUT : RTL_ANTI, first, second,
                         least_distance(first, second));
    }
}

/* The least distance at which the accesses of PAIR meet.  Iterations that are more stages apart
   than a kernel may have never run together. */
static int meeting_distance(const struct modulo_graph *graph, const struct modulo_hazard *pair)
{
    long stages = pass_param(graph->loop->context, PARAM_MAX_STAGES);
    for (int distance = least_distance(pair->first, pair->second); distance < stages; distance++) {
        int64_t gap = pair->gap.constant + distance * pair->step;
        if (-pair->second_size < gap && gap < pair->first_size)
            return distance;
    }
    return MODULO_NONE;
}

/* Addresses that move apart in both directions could drift all the way round a small memory. */
static bool find_motion(const struct modulo_loop *loop, const struct affine *first,
                        const struct affine *second, struct modulo_hazard *pair)
{
    int64_t first_step;
    if (!modulo_step(loop, first, &first_step) || !modulo_step(loop, second, &pair->step))
        return false;
    pair->gap = affine_subtract(*second, *first);
    pair->drift = pair->step - first_step;
    return !pair->gap.invalid && -MAX_GAP < pair->gap.constant && pair->gap.constant < MAX_GAP &&
           (first_step * pair->step >= 0 || pair->bits > 32);
}

static void add_memory_edge(struct modulo_graph *graph, bool takes_hazards, int first, int i,
                            int second, int k)
{
    const struct modulo_operation *from = operation_at(graph, first);
    const struct modulo_operation *to = operation_at(graph, second);
    const struct rtl_access *a = &from->effects.accesses.items[i];
    const struct rtl_access *b = &to->effects.accesses.items[k];
    if (!rtl_may_ever_conflict(a, b))
        return;
    struct modulo_hazard pair = {first, second, rtl_size(a->memory),
                                 .second_size = rtl_size(b->memory)};
    pair.bits = rtl_address(a->memory) ? rtl_bits(rtl_address(a->memory)) : 0;
    bool is_known = pair.first_size && pair.second_size && pair.bits &&
                    find_motion(graph->loop, &from->addresses[i], &to->addresses[k], &pair);
    int distance = least_distance(first, second);
    if (is_known && pair.drift == 0 && affine_is_constant(&pair.gap)) {
        distance = meeting_distance(graph, &pair);
    } else if (is_known && takes_hazards) {
        vec_push(graph->loop->arena, &graph->hazards, pair);
        return;
    } else {
        graph->has_unknown_conflict = true;
    }
    if (distance != MODULO_NONE)
        add_edge(graph, rtl_dependence_between(a->writes, b->writes), first, second, distance);
}

static void add_pair_edges(struct modulo_graph *graph, bool takes_hazards, int first, int second)
{
    add_name_edges(graph, first, second);
    for (int i = 0; i < operation_at(graph, first)->effects.accesses.count; i++)
        for (int k = 0; k < operation_at(graph, second)->effects.accesses.count; k++)
            add_memory_edge(graph, takes_hazards, first, i, second, k);
}

/* The runs of one operation keep their order in any schedule. */
struct modulo_graph modulo_build_graph(const struct modulo_loop *loop, bool takes_hazards)
{
    int count = loop->operations.count;
    struct modulo_graph graph = {loop, arena_array(loop->arena, modulo_edge_list, count),
                                 .entering = arena_array(loop->arena, modulo_edge_list, count)};
    for (int second = 0; second < count; second++) {
        add_flow_edges(&graph, second);
        for (int first = 0; first < count; first++)
            if (first != second)
                add_pair_edges(&graph, takes_hazards, first, second);
    }
    return graph;
}
