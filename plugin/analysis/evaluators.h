/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Between the data-flow framework and its evaluators.  They all go forward: a backward problem is
   one on the reverse graph. */
#ifndef WEFT_EVALUATORS_H
#define WEFT_EVALUATORS_H

#include "weft/dataflow.h"

/* A step of a parse.  T2 makes NODE a part of the region of HEADER.  T1, where the two are the
   same, removes the edges from a region to its own header. */
struct reduction {
    int node, header;
};

typedef VEC(struct reduction) reduction_list;

struct dataflow {
    struct arena *arena; /* for what an evaluator needs while it runs */
    enum dataflow_direction direction;
    enum dataflow_solver solver;
    struct graph graph;
    struct graph_order order;
    struct dominators dominators; /* for the sparse evaluator */
    graph_nodes *frontiers;
    reduction_list parse; /* for elimination */
};

/* Each finds INPUTS at the top of the lattice. */

/* Only NODES take part, in that order, and each meets the outputs of its SOURCES. */
void iterative_evaluate(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                        const graph_nodes *nodes, const graph_nodes *sources,
                        union dataflow_value *inputs);
void sparse_evaluate(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                     union dataflow_value *inputs);
void elimination_evaluate(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                          union dataflow_value *inputs);

/* False if the graph is irreducible. */
bool elimination_parse(struct dataflow *dataflow);

#endif
