/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop distribution: statements that no cycle of dependences ties get loops of their own.

       for (j) { c[j] = 0;              for (j) c[j] = 0;
                 for (k) c[j] += ..}    for (j) for (k) c[j] += ..

   The parts are the strongly connected components of the dependences among the loop's children,
   in an order that respects them.  In "a[j] = b[j - 1]; b[j] = a[j];" each needs the other, so
   the two stay together. */
#include "transform.h"

/* Which children must not run after which. */
struct graph {
    int count;
    bool *reaches;
};

static bool *edge(const struct graph *graph, int from, int to)
{
    return &graph->reaches[from * graph->count + to];
}

static void tie(const struct graph *graph, int a, int b)
{
    *edge(graph, a, b) = *edge(graph, b, a) = true;
}

static void close_transitively(const struct graph *graph)
{
    for (int via = 0; via < graph->count; via++)
        for (int from = 0; from < graph->count; from++)
            for (int to = 0; to < graph->count; to++)
                *edge(graph, from, to) |= *edge(graph, from, via) && *edge(graph, via, to);
}

static bool holds(const struct node *node, const struct piece *piece)
{
    vec_each (child, &node->children)
        if (holds(*child, piece))
            return true;
    return node->piece == piece;
}

static int child_holding(const struct node *loop, const struct piece *piece)
{
    int index = 0;
    while (!holds(loop->children.items[index], piece))
        index++;
    return index;
}

/* Parting the two ends of LINK would turn a scalar into an array along LOOP. */
static bool would_expand(const struct link *link, const struct node *loop)
{
    return link->source_access->array->kind == ARRAY_SCALAR &&
           access_mentions(link->source_access, loop->variable);
}

static bool is_used_in_inner_loop(struct nest *nest, struct node *loop, const struct array *scalar)
{
    leaf_list leaves = node_leaves(nest, loop);
    vec_each (leaf, &leaves)
        each_access (access, leaf->piece)
            if (access->array == scalar &&
                source_depth(leaf->piece->statement->loop) > scalar->shape.count)
                return true;
    return false;
}

static struct graph order_children(struct nest *nest, struct node *loop, const link_list *links,
                                   enum distribution mode)
{
    int count = loop->children.count;
    struct graph graph = {count, arena_array(nest->arena, bool, count *count)};
    for (int i = 0; i < count; i++) {
        tie(&graph, i, i);
        if (mode == KEEP_RUNS && i > 0 && loop->children.items[i]->piece &&
            loop->children.items[i - 1]->piece)
            tie(&graph, i - 1, i);
    }
    vec_each (link, links) {
        int from = child_holding(loop, link->source), to = child_holding(loop, link->sink);
        *edge(&graph, from, to) = true;
        if (would_expand(link, loop) &&
            (mode != KEEP_TEMPORARIES ||
             !is_used_in_inner_loop(nest, loop, link->source_access->array)))
            tie(&graph, from, to);
    }
    close_transitively(&graph);
    return graph;
}

/* The first child not yet PLACED that waits for no other component. */
static int next_ready(const struct graph *graph, const bool *placed)
{
    for (int candidate = 0; candidate < graph->count; candidate++) {
        bool ready = !placed[candidate];
        for (int other = 0; other < graph->count; other++)
            ready &=
                placed[other] || !*edge(graph, other, candidate) || *edge(graph, candidate, other);
        if (ready)
            return candidate;
    }
    return -1;
}

static bool expands_scalar(const struct node *loop, const struct graph *graph,
                           const link_list *links, int child)
{
    vec_each (link, links) {
        int from = child_holding(loop, link->source), to = child_holding(loop, link->sink);
        if ((from == child || to == child) && would_expand(link, loop) && !*edge(graph, to, from))
            return true;
    }
    return false;
}

static struct node *marked_expanded(struct nest *nest, const struct node *node)
{
    struct node *copy = node_deep_copy(nest, node);
    leaf_list leaves = node_leaves(nest, copy);
    vec_each (leaf, &leaves)
        leaf->piece->expanded = true;
    return copy;
}

static node_list distribute_loop(struct nest *nest, const struct scope *scope, struct node *loop,
                                 enum distribution mode)
{
    struct scope inside = scope_inside(nest, scope, loop);
    loop = node_with_children(nest, loop, distribute(nest, &inside, &loop->children, mode));
    if (loop->children.count == 1)
        return node_list_of(nest, loop);
    link_list links = links_in_node(nest, scope, loop);
    struct graph graph = order_children(nest, loop, &links, mode);
    bool *placed = arena_array(nest->arena, bool, graph.count);
    node_list parts = {0};
    for (int first = 0; (first = next_ready(&graph, placed)) >= 0;) {
        node_list body = {0};
        for (int i = first; i < graph.count; i++) {
            struct node *child = loop->children.items[i];
            if (!*edge(&graph, first, i) || !*edge(&graph, i, first))
                continue;
            placed[i] = true;
            vec_push(nest->arena, &body,
                     expands_scalar(loop, &graph, &links, i) ? marked_expanded(nest, child)
                                                             : child);
        }
        vec_push(nest->arena, &parts, node_with_children(nest, loop, body));
    }
    if (parts.count > 1)
        node_add_note(nest, parts.items[0], PASS_DISTRIBUTE, "distributed loop %s into %d loops",
                      node_name(nest, loop), parts.count);
    return parts;
}

node_list distribute(struct nest *nest, const struct scope *scope, const node_list *nodes,
                     enum distribution mode)
{
    node_list result = {0};
    vec_each (node, nodes) {
        node_list parts =
            (*node)->piece ? node_list_of(nest, *node) : distribute_loop(nest, scope, *node, mode);
        node_list_append(nest, &result, &parts);
    }
    return result;
}

int distribute_expanded_rank(const node_list *nodes)
{
    int highest = 0;
    vec_each (node, nodes) {
        const struct piece *piece = (*node)->piece;
        const struct access *target = piece && piece->expanded ? piece_target(piece) : NULL;
        int rank = target && target->array->kind == ARRAY_SCALAR
                       ? target->array->shape.count
                       : distribute_expanded_rank(&(*node)->children);
        highest = rank > highest ? rank : highest;
    }
    return highest;
}
