/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dominators, dominance frontiers and control dependence.

   Semidominators are found as by Lengauer and Tarjan.  The immediate dominator of a node is then
   the nearest ancestor of its parent that is no deeper than its semidominator. */
#include "weft/graph.h"

/* A node of the search tree.  All references are numbers in preorder. */
struct vertex {
    int semidominator;
    int ancestor; /* a shortcut towards the root */
    int least;    /* the least semidominator on the path that the shortcut skips */
    int dominator;
};

/* The least semidominator on the path up from START, among the vertices after CURRENT. */
static int least_above(struct vertex *vertices, int *path, int start, int current)
{
    int length = 0;
    for (int at = start; vertices[at].ancestor > current; at = vertices[at].ancestor)
        path[length++] = at;
    while (length > 0) {
        struct vertex *vertex = &vertices[path[--length]];
        const struct vertex *above = &vertices[vertex->ancestor];
        if (above->least < vertex->least)
            vertex->least = above->least;
        vertex->ancestor = above->ancestor;
    }
    return vertices[start].least;
}

static struct vertex *find_semidominators(struct arena *arena, const struct graph *graph,
                                          const struct graph_order *order)
{
    int count = order->preorder.count;
    struct vertex *vertices = arena_array(arena, struct vertex, count);
    int *number = arena_array(arena, int, graph->count), *path = arena_array(arena, int, count);
    for (int i = 0; i < count; i++)
        number[order->preorder.items[i]] = i;
    for (int i = count - 1; i > 0; i--) {
        int node = order->preorder.items[i], parent = number[order->parent[node]], least = parent;
        vec_each (source, &graph->predecessors[node]) {
            if (!graph_reaches(order, *source))
                continue;
            int from = number[*source];
            int candidate = from <= i ? from : least_above(vertices, path, from, i);
            if (candidate < least)
                least = candidate;
        }
        vertices[i] = (struct vertex){least, parent, least, parent};
    }
    return vertices;
}

static void find_parents(struct arena *arena, const struct graph *graph,
                         const struct graph_order *order, int *parent)
{
    struct arena_mark mark = arena_mark(arena);
    struct vertex *vertices = find_semidominators(arena, graph, order);
    for (int i = 1; i < order->preorder.count; i++) {
        struct vertex *vertex = &vertices[i];
        while (vertex->dominator > vertex->semidominator)
            vertex->dominator = vertices[vertex->dominator].dominator;
        parent[order->preorder.items[i]] = order->preorder.items[vertex->dominator];
    }
    arena_release(arena, mark);
}

static void number_subtrees(struct dominators *tree, const graph_nodes *nodes)
{
    for (int i = nodes->count - 1; i >= 0; i--) {
        int node = nodes->items[i];
        tree->size[node]++;
        if (i > 0)
            tree->size[tree->parent[node]] += tree->size[node];
    }
    tree->first[nodes->items[0]] = 0;
    vec_each (node, nodes) {
        int next = tree->first[*node] + 1;
        vec_each (child, &tree->children[*node]) {
            tree->first[*child] = next;
            next += tree->size[*child];
        }
    }
}

struct dominators graph_dominators(struct arena *arena, const struct graph *graph,
                                   const struct graph_order *order)
{
    int count = graph->count;
    struct dominators tree = {arena_array(arena, int, count),
                              arena_array(arena, graph_nodes, count),
                              arena_array(arena, int, count), arena_array(arena, int, count)};
    for (int node = 0; node < count; node++)
        tree.parent[node] = tree.first[node] = GRAPH_NO_NODE;
    find_parents(arena, graph, order, tree.parent);
    vec_each (node, &order->nodes)
        if (*node != graph->entry)
            vec_push(arena, &tree.children[tree.parent[*node]], *node);
    number_subtrees(&tree, &order->nodes);
    return tree;
}

int graph_common_dominator(const struct dominators *tree, int a, int b)
{
    while (!graph_dominates(tree, a, b))
        a = tree->parent[a];
    return a;
}

graph_nodes *graph_frontiers(struct arena *arena, const struct graph *graph,
                             const struct dominators *tree)
{
    graph_nodes *frontiers = arena_array(arena, graph_nodes, graph->count);
    for (int node = 0; node < graph->count; node++)
        vec_each (source, &graph->predecessors[node])
            for (int at = *source; at != tree->parent[node] && tree->size[at] > 0;
                 at = tree->parent[at]) {
                if (frontiers[at].count > 0 && vec_last(&frontiers[at]) == node)
                    break;
                vec_push(arena, &frontiers[at], node);
            }
    return frontiers;
}

struct control_dependence graph_control_dependence(struct arena *arena, const struct graph *graph)
{
    struct graph reverse = graph_reverse(arena, graph);
    struct graph_order order = graph_search(arena, &reverse);
    struct dominators tree = graph_dominators(arena, &reverse, &order);
    return (struct control_dependence){tree, graph_frontiers(arena, &reverse, &tree)};
}
