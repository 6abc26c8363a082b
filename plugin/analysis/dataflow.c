/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The choice of an evaluator, and the iterative one. */
#include "evaluators.h"

struct dataflow *dataflow_create(struct arena *arena, const struct graph *graph,
                                 enum dataflow_direction direction, enum dataflow_solver solver)
{
    struct dataflow *dataflow = arena_new(arena, struct dataflow);
    *dataflow = (struct dataflow){.arena = arena, .direction = direction, .solver = solver};
    dataflow->graph = direction == DATAFLOW_FORWARD ? *graph : graph_reverse(arena, graph);
    dataflow->order = graph_search(arena, &dataflow->graph);
    if (solver == DATAFLOW_SPARSE) {
        dataflow->dominators = graph_dominators(arena, &dataflow->graph, &dataflow->order);
        dataflow->frontiers = graph_frontiers(arena, &dataflow->graph, &dataflow->dominators);
    }
    if (solver == DATAFLOW_ELIMINATION && !elimination_parse(dataflow))
        dataflow->solver = DATAFLOW_ITERATIVE;
    return dataflow;
}

const char *dataflow_solver_name(const struct dataflow *dataflow)
{
    static const char *const names[] = {[DATAFLOW_ITERATIVE] = "iteration",
                                        [DATAFLOW_SPARSE] = "sparse evaluation",
                                        [DATAFLOW_ELIMINATION] = "elimination"};
    return names[dataflow->solver];
}

/* Returns whether an output changed. */
static bool sweep(const struct dataflow_problem *problem, const graph_nodes *nodes,
                  const graph_nodes *sources, union dataflow_value *inputs,
                  union dataflow_value *outputs)
{
    const struct dataflow_framework *framework = problem->framework;
    bool changed = false;
    vec_each (node, nodes) {
        union dataflow_value value = inputs[*node];
        vec_each (source, &sources[*node])
            value = framework->meet(problem->context, value, outputs[*source]);
        inputs[*node] = value;
        value = framework->apply(problem->context, problem->transfers[*node], value);
        changed |= !framework->equal(problem->context, value, outputs[*node]);
        outputs[*node] = value;
    }
    return changed;
}

void iterative_evaluate(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                        const graph_nodes *nodes, const graph_nodes *sources,
                        union dataflow_value *inputs)
{
    union dataflow_value *outputs =
        arena_copy(dataflow->arena, inputs, sizeof *inputs * dataflow->graph.count);
    inputs[dataflow->graph.entry] = problem->boundary;
    while (sweep(problem, nodes, sources, inputs, outputs))
        continue;
}

void dataflow_solve(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                    union dataflow_value *inputs)
{
    for (int node = 0; node < dataflow->graph.count; node++)
        inputs[node] = problem->framework->top;
    switch (dataflow->solver) {
    case DATAFLOW_ITERATIVE:
        iterative_evaluate(dataflow, problem, &dataflow->order.nodes, dataflow->graph.predecessors,
                           inputs);
        break;
    case DATAFLOW_SPARSE:
        sparse_evaluate(dataflow, problem, inputs);
        break;
    case DATAFLOW_ELIMINATION:
        elimination_evaluate(dataflow, problem, inputs);
        break;
    }
}
