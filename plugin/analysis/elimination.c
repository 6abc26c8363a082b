/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Elimination, after Fong, Kam and Ullman, "Application of Lattice Algebra to Loop Optimization".

   The graph is reduced to one region by T1 and T2, inner loops first.  Each region is a tree with
   its header at the root.  An edge of the tree carries the function from the parent's input to the
   child's, so the path to a node composes to the function of the region at that node.  The paper
   keeps paths short by balancing the trees; here they are compressed as they are followed, for the
   same bound of O(n log n) compositions. */
#include "evaluators.h"

#include <stdlib.h>

/* The parse */

struct parser {
    struct dataflow *dataflow;
    int *region;      /* leads to the header of each node's region */
    graph_nodes body; /* the positions of the regions that the current header will consume */
};

static int find_header(int *region, int node)
{
    while (region[node] != node)
        node = region[node] = region[region[node]];
    return node;
}

static bool is_back_edge(const struct dataflow *dataflow, int source, int target)
{
    return dataflow->order.position[source] >= dataflow->order.position[target];
}

/* False if NODE comes before HEADER, so that their loop has a second entry. */
static bool add_to_body(struct parser *parser, int header, int node)
{
    const struct graph_order *order = &parser->dataflow->order;
    node = find_header(parser->region, node);
    if (node == header || !graph_reaches(order, node))
        return true;
    parser->region[node] = header;
    vec_push(parser->dataflow->arena, &parser->body, order->position[node]);
    return order->position[node] > order->position[header];
}

static bool complete_body(struct parser *parser, int header)
{
    const struct dataflow *dataflow = parser->dataflow;
    for (int i = 0; i < parser->body.count; i++) {
        int node = dataflow->order.nodes.items[parser->body.items[i]];
        vec_each (source, &dataflow->graph.predecessors[node])
            if (!add_to_body(parser, header, *source))
                return false;
    }
    return true;
}

static int compare_positions(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* In reverse postorder, each region has HEADER's for its only predecessor when its turn comes. */
static void consume_body(struct parser *parser, int header)
{
    struct dataflow *dataflow = parser->dataflow;
    if (parser->body.count > 1)
        qsort(parser->body.items, parser->body.count, sizeof(int), compare_positions);
    vec_each (position, &parser->body)
        vec_push(dataflow->arena, &dataflow->parse,
                 ((struct reduction){dataflow->order.nodes.items[*position], header}));
    parser->body.count = 0;
}

static bool parse_loop(struct parser *parser, int header)
{
    struct dataflow *dataflow = parser->dataflow;
    bool is_loop = false;
    vec_each (source, &dataflow->graph.predecessors[header])
        if (is_back_edge(dataflow, *source, header)) {
            is_loop = true;
            add_to_body(parser, header, *source);
        }
    if (!complete_body(parser, header))
        return false;
    consume_body(parser, header);
    if (is_loop)
        vec_push(dataflow->arena, &dataflow->parse, ((struct reduction){header, header}));
    return true;
}

bool elimination_parse(struct dataflow *dataflow)
{
    const graph_nodes *nodes = &dataflow->order.nodes;
    struct parser parser = {
        dataflow, arena_array(dataflow->arena, int, dataflow->graph.count), {0}};
    for (int node = 0; node < dataflow->graph.count; node++)
        parser.region[node] = node;
    for (int i = nodes->count - 1; i >= 0; i--)
        if (!parse_loop(&parser, nodes->items[i]))
            return false;
    vec_each (node, nodes)
        add_to_body(&parser, dataflow->graph.entry, *node);
    consume_body(&parser, dataflow->graph.entry);
    return true;
}

/* The evaluation */

struct tree_node {
    bool has_parent, has_closure;
    int parent;
    union dataflow_function label;   /* from the parent's input to this node's */
    union dataflow_function closure; /* from what enters a loop to its header's input */
};

struct forest {
    const struct dataflow *dataflow;
    const struct dataflow_problem *problem;
    struct tree_node *nodes;
    int *path;
};

static union dataflow_function compose(const struct forest *forest, union dataflow_function first,
                                       union dataflow_function second)
{
    return forest->problem->framework->compose(forest->problem->context, first, second);
}

/* Makes NODE, which is no root, a child of its root. */
static void compress_path(struct forest *forest, int node)
{
    int length = 0;
    for (; forest->nodes[forest->nodes[node].parent].has_parent; node = forest->nodes[node].parent)
        forest->path[length++] = node;
    while (length > 0) {
        struct tree_node *below = &forest->nodes[forest->path[--length]];
        const struct tree_node *above = &forest->nodes[below->parent];
        below->label = compose(forest, above->label, below->label);
        below->parent = above->parent;
    }
}

/* From the input of the header of NODE's region to NODE's output. */
static union dataflow_function region_function(struct forest *forest, int node)
{
    if (!forest->nodes[node].has_parent)
        return forest->problem->transfers[node];
    compress_path(forest, node);
    return compose(forest, forest->nodes[node].label, forest->problem->transfers[node]);
}

/* The meet over the back edges into NODE, or else over its other edges.  There is at least one. */
static union dataflow_function meet_edges(struct forest *forest, int node, bool back_edges)
{
    const struct dataflow *dataflow = forest->dataflow;
    const struct dataflow_problem *problem = forest->problem;
    union dataflow_function met = {.object = NULL};
    bool is_first = true;
    vec_each (source, &dataflow->graph.predecessors[node]) {
        if (!graph_reaches(&dataflow->order, *source) ||
            is_back_edge(dataflow, *source, node) != back_edges)
            continue;
        union dataflow_function along = region_function(forest, *source);
        met = is_first ? along : problem->framework->meet_functions(problem->context, met, along);
        is_first = false;
    }
    return met;
}

static void reduce(struct forest *forest, struct reduction step)
{
    struct tree_node *node = &forest->nodes[step.node];
    union dataflow_function entering = meet_edges(forest, step.node, step.node == step.header);
    if (step.node == step.header) {
        node->closure = forest->problem->framework->close(forest->problem->context, entering);
        node->has_closure = true;
    } else {
        node->label = node->has_closure ? compose(forest, entering, node->closure) : entering;
        node->parent = step.header;
        node->has_parent = true;
    }
}

void elimination_evaluate(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                          union dataflow_value *inputs)
{
    int count = dataflow->graph.count;
    struct forest forest = {dataflow, problem,
                            arena_array(dataflow->arena, struct tree_node, count),
                            arena_array(dataflow->arena, int, count)};
    vec_each (step, &dataflow->parse)
        reduce(&forest, *step);
    inputs[dataflow->graph.entry] = problem->boundary;
    vec_each (each, &dataflow->order.nodes) {
        const struct tree_node *node = &forest.nodes[*each];
        if (node->has_parent)
            inputs[*each] =
                problem->framework->apply(problem->context, node->label, inputs[node->parent]);
        else if (node->has_closure)
            inputs[*each] =
                problem->framework->apply(problem->context, node->closure, problem->boundary);
    }
}
