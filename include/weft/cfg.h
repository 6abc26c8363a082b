/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The current function as a graph.  It describes the function as it was when it was built. */
#ifndef WEFT_CFG_H
#define WEFT_CFG_H

#include "weft/dataflow.h"
#include "weft/edit.h"
#include "weft/pass.h"

struct cfg {
    struct graph graph; /* a node is an ir_block_number; successors are in the block's order */
    ir_block *blocks;   /* null for a number that is unused or unreachable */
    struct graph_order order;
    struct dominators dominators;
};

struct cfg cfg_build(struct arena *arena);

/* With the evaluator that the user chose. */
struct dataflow *cfg_dataflow(struct pass_context *context, const struct graph *graph,
                              enum dataflow_direction direction);
/* Whether a bit-vector problem of so many FACTS on GRAPH is within the budget. */
bool cfg_affords(const struct pass_context *context, const struct graph *graph, int facts);

/* Writes "TITLE of block 4: 1 5 6" for each block whose set is not empty. */
void cfg_dump_sets(struct pass_context *context, const struct cfg *cfg, const char *title,
                   const struct bitset *sets);
void cfg_dump_control(FILE *file, const struct cfg *cfg, const struct control_dependence *control);

#endif
