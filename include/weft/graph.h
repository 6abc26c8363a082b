/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Flow graphs over the numbers from zero, and what follows from their shape alone.  A node that
   the entry does not reach takes part in nothing.  Nothing here recurses. */
#ifndef WEFT_GRAPH_H
#define WEFT_GRAPH_H

#include <stdbool.h>

#include "weft/arena.h"

enum { GRAPH_NO_NODE = -1 };

typedef VEC(int) graph_nodes;

struct graph {
    int count;
    int entry, exit;
    graph_nodes *successors, *predecessors; /* of each node, in the order of their addition */
};

struct graph graph_create(struct arena *arena, int count, int entry, int exit);
void graph_add_edge(struct arena *arena, struct graph *graph, int source, int target);

/* GRAPH with its edges turned round, and its entry and exit exchanged.  Dead ends and endless
   loops are first given an edge to the exit, so that no node is lost. */
struct graph graph_reverse(struct arena *arena, const struct graph *graph);

/* A depth-first search from the entry. */
struct graph_order {
    graph_nodes nodes;    /* in reverse postorder */
    int *position;        /* of each node in NODES; GRAPH_NO_NODE if it was not reached */
    graph_nodes preorder; /* the same nodes, as they were found */
    int *parent;          /* where each was found from */
};

struct graph_order graph_search(struct arena *arena, const struct graph *graph);

static inline bool graph_reaches(const struct graph_order *order, int node)
{
    return order->position[node] != GRAPH_NO_NODE;
}

/* The dominator tree.  That of the reverse graph is the tree of post-dominators. */
struct dominators {
    int *parent;           /* GRAPH_NO_NODE for the entry */
    graph_nodes *children; /* in reverse postorder */
    int *first, *size;     /* each subtree as a range of a preorder numbering */
};

struct dominators graph_dominators(struct arena *arena, const struct graph *graph,
                                   const struct graph_order *order);

/* A node dominates itself. */
static inline bool graph_dominates(const struct dominators *tree, int above, int below)
{
    return (unsigned)(tree->first[below] - tree->first[above]) < (unsigned)tree->size[above];
}

int graph_common_dominator(const struct dominators *tree, int a, int b);

/* For each node, where its dominance ends: the nodes with a predecessor that it dominates, which
   it does not strictly dominate. */
graph_nodes *graph_frontiers(struct arena *arena, const struct graph *graph,
                             const struct dominators *tree);

/* A node depends on a branch if one way out of the branch must lead to it, and another need not.
   That way is the successor which the node post-dominates. */
struct control_dependence {
    struct dominators post_dominators;
    graph_nodes *branches; /* on which each node depends; none if it always runs */
};

struct control_dependence graph_control_dependence(struct arena *arena, const struct graph *graph);

#endif
