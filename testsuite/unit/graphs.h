/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Seeded flow graphs, for the property tests.  Node 0 is the entry, and the last is the exit. */
#ifndef WEFT_GRAPHS_H
#define WEFT_GRAPHS_H

#include "weft/graph.h"

#include "samples.h"

/* Any shape: irreducible, with dead ends, endless loops and nodes that nothing reaches. */
static inline struct graph sample_graph(struct arena *arena, int count)
{
    struct graph graph = graph_create(arena, count, 0, count - 1);
    for (int node = 0; node < count - 1; node++) {
        if (between(0, 7) > 0)
            graph_add_edge(arena, &graph, node, node + 1);
        while (between(0, 2) == 0)
            graph_add_edge(arena, &graph, node, between(0, count - 1));
    }
    return graph;
}

/* An acyclic graph, and then edges from nodes to their dominators. */
static inline struct graph sample_reducible_graph(struct arena *arena, int count)
{
    struct graph graph = graph_create(arena, count, 0, count - 1);
    for (int node = 1; node < count; node++)
        do
            graph_add_edge(arena, &graph, between(node > 3 ? node - 3 : 0, node - 1), node);
        while (between(0, 3) == 0);
    struct graph_order order = graph_search(arena, &graph);
    struct dominators tree = graph_dominators(arena, &graph, &order);
    for (int loops = count / 4; loops > 0; loops--) {
        int latch = between(0, count - 2), header = latch;
        while (header != 0 && between(0, 3) > 0)
            header = tree.parent[header];
        graph_add_edge(arena, &graph, latch, header);
    }
    return graph;
}

#endif
