/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Building, searching and reversing graphs. */
#include "weft/graph.h"

struct graph graph_create(struct arena *arena, int count, int entry, int exit)
{
    return (struct graph){count, entry, exit, arena_array(arena, graph_nodes, count),
                          arena_array(arena, graph_nodes, count)};
}

void graph_add_edge(struct arena *arena, struct graph *graph, int source, int target)
{
    vec_push(arena, &graph->successors[source], target);
    vec_push(arena, &graph->predecessors[target], source);
}

static void number_in_reverse(struct graph_order *order)
{
    int *nodes = order->nodes.items;
    for (int low = 0, high = order->nodes.count - 1; low <= high; low++, high--) {
        int early = nodes[high], late = nodes[low];
        nodes[low] = early;
        nodes[high] = late;
        order->position[early] = low;
        order->position[late] = high;
    }
}

struct graph_order graph_search(struct arena *arena, const struct graph *graph)
{
    int count = graph->count;
    struct graph_order order = {.nodes = {arena_array(arena, int, count), 0, count},
                                .position = arena_array(arena, int, count),
                                .preorder = {arena_array(arena, int, count), 0, count},
                                .parent = arena_array(arena, int, count)};
    /* Until the end, the position of a node is the number of its successors already tried. */
    int *tried = order.position;
    for (int node = 0; node < count; node++)
        tried[node] = order.parent[node] = GRAPH_NO_NODE;
    tried[graph->entry] = 0;
    vec_push(arena, &order.preorder, graph->entry);
    for (int node = graph->entry; node != GRAPH_NO_NODE;) {
        if (tried[node] == graph->successors[node].count) {
            vec_push(arena, &order.nodes, node);
            node = order.parent[node];
            continue;
        }
        int next = graph->successors[node].items[tried[node]++];
        if (tried[next] == GRAPH_NO_NODE) {
            tried[next] = 0;
            order.parent[next] = node;
            vec_push(arena, &order.preorder, next);
            node = next;
        }
    }
    number_in_reverse(&order);
    return order;
}

static void mark_reached(struct arena *arena, const struct graph *graph, int start, bool *reached)
{
    graph_nodes pending = {0};
    reached[start] = true;
    vec_push(arena, &pending, start);
    while (pending.count > 0) {
        int node = pending.items[--pending.count];
        vec_each (next, &graph->successors[node])
            if (!reached[*next]) {
                reached[*next] = true;
                vec_push(arena, &pending, *next);
            }
    }
}

struct graph graph_reverse(struct arena *arena, const struct graph *graph)
{
    struct graph_order order = graph_search(arena, graph);
    struct graph reverse = graph_create(arena, graph->count, graph->exit, graph->entry);
    vec_each (node, &order.nodes) {
        vec_each (next, &graph->successors[*node])
            graph_add_edge(arena, &reverse, *next, *node);
        if (graph->successors[*node].count == 0 && *node != graph->exit)
            graph_add_edge(arena, &reverse, reverse.entry, *node);
    }
    bool *reached = arena_array(arena, bool, graph->count);
    mark_reached(arena, &reverse, reverse.entry, reached);
    /* The last node of an endless loop is a latch. */
    for (int i = order.nodes.count - 1; i >= 0; i--)
        if (!reached[order.nodes.items[i]]) {
            graph_add_edge(arena, &reverse, reverse.entry, order.nodes.items[i]);
            mark_reached(arena, &reverse, order.nodes.items[i], reached);
        }
    return reverse;
}
