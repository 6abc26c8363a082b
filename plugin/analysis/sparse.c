/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sparse evaluation graphs, after Cytron, "Automatic Program Optimization".  Only two kinds of
   node matter to a problem: those whose function is not the identity, and those where their
   information meets, which are their iterated dominance frontier.  Any other node sees what the
   nearest of these above it in the dominator tree puts out. */
#include "evaluators.h"

enum role { PASSES_ON, TRANSFORMS, MEETS };

struct sparse_graph {
    enum role *roles;
    graph_nodes nodes;    /* those with a role, in reverse postorder */
    graph_nodes *sources; /* of each of them */
    int *provider;        /* the one whose output leaves each node of the flow graph */
};

static enum role *find_roles(const struct dataflow *dataflow,
                             const struct dataflow_problem *problem)
{
    enum role *roles = arena_array(dataflow->arena, enum role, dataflow->graph.count);
    graph_nodes pending = {0};
    vec_each (node, &dataflow->order.nodes)
        if (!problem->framework->is_identity(problem->context, problem->transfers[*node])) {
            roles[*node] = TRANSFORMS;
            vec_push(dataflow->arena, &pending, *node);
        }
    roles[dataflow->graph.entry] = MEETS;
    while (pending.count > 0) {
        int node = pending.items[--pending.count];
        vec_each (join, &dataflow->frontiers[node]) {
            if (roles[*join] == PASSES_ON)
                vec_push(dataflow->arena, &pending, *join);
            roles[*join] = MEETS;
        }
    }
    return roles;
}

static void link_sources(const struct dataflow *dataflow, struct sparse_graph *sparse, int node)
{
    graph_nodes *sources = &sparse->sources[node];
    if (sparse->roles[node] == TRANSFORMS) {
        vec_push(dataflow->arena, sources, sparse->provider[dataflow->dominators.parent[node]]);
        return;
    }
    vec_each (source, &dataflow->graph.predecessors[node])
        if (graph_reaches(&dataflow->order, *source))
            vec_push(dataflow->arena, sources, sparse->provider[*source]);
}

static struct sparse_graph build(const struct dataflow *dataflow,
                                 const struct dataflow_problem *problem)
{
    struct arena *arena = dataflow->arena;
    struct sparse_graph sparse = {.roles = find_roles(dataflow, problem),
                                  .sources = arena_array(arena, graph_nodes, dataflow->graph.count),
                                  .provider = arena_array(arena, int, dataflow->graph.count)};
    vec_each (node, &dataflow->order.nodes)
        if (sparse.roles[*node] == PASSES_ON) {
            sparse.provider[*node] = sparse.provider[dataflow->dominators.parent[*node]];
        } else {
            sparse.provider[*node] = *node;
            vec_push(arena, &sparse.nodes, *node);
        }
    vec_each (node, &sparse.nodes)
        link_sources(dataflow, &sparse, *node);
    return sparse;
}

void sparse_evaluate(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                     union dataflow_value *inputs)
{
    struct sparse_graph sparse = build(dataflow, problem);
    iterative_evaluate(dataflow, problem, &sparse.nodes, sparse.sources, inputs);
    vec_each (node, &dataflow->order.nodes) {
        if (sparse.roles[*node] != PASSES_ON)
            continue;
        int above = dataflow->dominators.parent[*node];
        inputs[*node] = inputs[above];
        if (sparse.roles[above] != PASSES_ON)
            inputs[*node] = problem->framework->apply(problem->context, problem->transfers[above],
                                                      inputs[above]);
    }
}
