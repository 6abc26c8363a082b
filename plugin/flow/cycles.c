/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cycles of the plan, by Tarjan's method.  Those inside a cycle are the ones that remain when
   its header is taken out. */
#include "flow.h"

struct span flow_span(struct flow *flow)
{
    node_list nodes = flow->nodes;
    vec_clone(flow->arena, &nodes);
    return (struct span){nodes.items, nodes.count};
}

int span_mark(struct flow *flow, struct span span)
{
    flow->last_mark++;
    span_each (node, span)
        (*node)->mark = flow->last_mark;
    return flow->last_mark;
}

struct search {
    int open_mark, visits;
    struct node **stack;
    int depth;
    /* The finished components, one after the other.  Each node's LOW is the size of its own. */
    struct span finished;
};

static void finish_component(struct search *search, const struct node *root)
{
    int size = 1;
    while (search->stack[search->depth - size] != root)
        size++;
    search->depth -= size;
    for (int i = 0; i < size; i++) {
        struct node *node = search->stack[search->depth + i];
        node->mark = 0;
        node->low = size;
        search->finished.nodes[search->finished.count++] = node;
    }
}

static void visit(struct search *search, struct node *node)
{
    node->index = node->low = ++search->visits;
    search->stack[search->depth++] = node;
    vec_each (arc, &node->out) {
        struct node *next = (*arc)->target;
        if (next->mark == search->open_mark && next->index == 0)
            visit(search, next);
        if (next->mark == search->open_mark && next->low < node->low)
            node->low = next->low;
    }
    if (node->low == node->index)
        finish_component(search, node);
}

static bool leads_to_itself(const struct node *node)
{
    vec_each (arc, &node->out)
        if ((*arc)->target == node)
            return true;
    return false;
}

static void sort_into_components(struct flow *flow, struct span span)
{
    struct arena_mark scratch = arena_mark(flow->arena);
    struct search search = {.open_mark = span_mark(flow, span),
                            .stack = arena_array(flow->arena, struct node *, span.count),
                            .finished = {arena_array(flow->arena, struct node *, span.count), 0}};
    span_each (node, span)
        (*node)->index = 0;
    span_each (node, span)
        if ((*node)->index == 0)
            visit(&search, *node);
    for (int i = 0; i < span.count; i++)
        span.nodes[i] = search.finished.nodes[span.count - 1 - i];
    arena_release(flow->arena, scratch);
}

span_list span_cycles(struct flow *flow, struct span span)
{
    sort_into_components(flow, span);
    span_list cycles = {0};
    for (int i = 0; i < span.count; i += span.nodes[i]->low)
        if (span.nodes[i]->low > 1 || leads_to_itself(span.nodes[i]))
            vec_push(flow->arena, &cycles, ((struct span){&span.nodes[i], span.nodes[i]->low}));
    return cycles;
}

node_list cycle_entries(struct flow *flow, struct span cycle)
{
    int inside = span_mark(flow, cycle);
    node_list entries = {0};
    span_each (node, cycle)
        vec_each (arc, &(*node)->in)
            if ((*arc)->target == *node && (*arc)->source->mark != inside) {
                vec_push(flow->arena, &entries, *node);
                break;
            }
    return entries;
}

struct span cycle_without(struct span cycle, struct node *header)
{
    span_each (node, cycle)
        if (*node == header)
            *node = cycle.nodes[0];
    cycle.nodes[0] = header;
    return (struct span){cycle.nodes + 1, cycle.count - 1};
}

/* The first line on which one of its blocks ends. */
ir_location cycle_location(struct span cycle)
{
    ir_location first = 0;
    span_each (node, cycle) {
        ir_stmt last = (*node)->block ? ir_last_stmt((*node)->block) : NULL;
        int line = last ? ir_location_line(ir_stmt_location(last)) : 0;
        if (line > 0 && (!first || line < ir_location_line(first)))
            first = ir_stmt_location(last);
    }
    return first ? first : ir_function_location();
}

static int count_exits(struct flow *flow, struct span cycle)
{
    int inside = span_mark(flow, cycle), exits = 0;
    span_each (node, cycle)
        vec_each (arc, &(*node)->out)
            exits += (*arc)->target->mark != inside;
    return exits;
}

static bool span_is_normal(struct flow *flow, struct span span)
{
    span_list cycles = span_cycles(flow, span);
    vec_each (cycle, &cycles) {
        node_list entries = cycle_entries(flow, *cycle);
        if (entries.count != 1 || count_exits(flow, *cycle) > 1 ||
            !span_is_normal(flow, cycle_without(*cycle, entries.items[0])))
            return false;
    }
    return true;
}

bool flow_is_normal(struct flow *flow)
{
    return span_is_normal(flow, flow_span(flow));
}
