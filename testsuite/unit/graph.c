/* SPDX-License-Identifier: GPL-3.0-or-later */
/* weft/graph.h, against the definitions. */
#include "check.h"
#include "graphs.h"

enum { GRAPHS = 300, LARGEST = 20 };

static void visit_avoiding(const struct graph *graph, int node, int avoided, bool *seen)
{
    if (node == avoided || seen[node])
        return;
    seen[node] = true;
    vec_each (next, &graph->successors[node])
        visit_avoiding(graph, *next, avoided, seen);
}

static bool reaches_avoiding(const struct graph *graph, int target, int avoided)
{
    bool seen[LARGEST] = {false};
    visit_avoiding(graph, graph->entry, avoided, seen);
    return seen[target];
}

static bool dominates(const struct graph *graph, int above, int below)
{
    return reaches_avoiding(graph, below, GRAPH_NO_NODE) && !reaches_avoiding(graph, below, above);
}

static bool is_in_frontier(const struct graph *graph, int node, int join)
{
    vec_each (source, &graph->predecessors[join])
        if (dominates(graph, node, *source))
            return node == join || !dominates(graph, node, join);
    return false;
}

static int times_listed(const graph_nodes *list, int node)
{
    int times = 0;
    vec_each (each, list)
        times += *each == node;
    return times;
}

static void check_each_sample(void (*check)(struct arena *, const struct graph *))
{
    for (int i = 0; i < GRAPHS; i++) {
        struct arena *arena = arena_create();
        struct graph graph = sample_graph(arena, between(2, LARGEST));
        check(arena, &graph);
        arena_destroy(arena);
    }
}

static void check_dominance(struct arena *arena, const struct graph *graph)
{
    struct graph_order order = graph_search(arena, graph);
    struct dominators tree = graph_dominators(arena, graph, &order);
    graph_nodes *frontiers = graph_frontiers(arena, graph, &tree);
    for (int a = 0; a < graph->count; a++) {
        CHECK(graph_reaches(&order, a) == reaches_avoiding(graph, a, GRAPH_NO_NODE));
        for (int b = 0; b < graph->count; b++) {
            CHECK(graph_dominates(&tree, a, b) == dominates(graph, a, b));
            CHECK(!dominates(graph, a, b) || order.position[a] <= order.position[b]);
            CHECK(times_listed(&frontiers[a], b) == is_in_frontier(graph, a, b));
        }
    }
}

static void dominators_and_frontiers_are_as_defined(void)
{
    check_each_sample(check_dominance);
}

static void check_control(struct arena *arena, const struct graph *graph)
{
    struct graph reverse = graph_reverse(arena, graph);
    struct control_dependence control = graph_control_dependence(arena, graph);
    struct graph_order order = graph_search(arena, graph);
    vec_each (node, &order.nodes) {
        CHECK(graph_dominates(&control.post_dominators, graph->exit, *node));
        vec_each (branch, &order.nodes)
            CHECK(times_listed(&control.branches[*node], *branch) ==
                  is_in_frontier(&reverse, *node, *branch));
    }
}

static void control_dependence_covers_dead_ends_and_endless_loops(void)
{
    check_each_sample(check_control);
}

static void a_long_chain_of_early_exits_needs_no_stack(void)
{
    enum { LENGTH = 200000 };
    struct arena *arena = arena_create();
    struct graph graph = graph_create(arena, LENGTH + 1, 0, LENGTH);
    for (int node = 0; node < LENGTH; node++) {
        graph_add_edge(arena, &graph, node, node + 1);
        graph_add_edge(arena, &graph, node, LENGTH);
    }
    struct graph_order order = graph_search(arena, &graph);
    struct dominators tree = graph_dominators(arena, &graph, &order);
    CHECK(tree.parent[LENGTH] == 0 && graph_common_dominator(&tree, 9, 5) == 5);
    CHECK(graph_control_dependence(arena, &graph).branches[9].items[0] == 8);
    arena_destroy(arena);
}

int main(void)
{
    RUN(dominators_and_frontiers_are_as_defined);
    RUN(control_dependence_covers_dead_ends_and_endless_loops);
    RUN(a_long_chain_of_early_exits_needs_no_stack);
    return check_status();
}
