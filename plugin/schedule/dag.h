/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dependence graph of a block, or of a path through several. */
#ifndef WEFT_SCHEDULE_DAG_H
#define WEFT_SCHEDULE_DAG_H

#include "weft/pass.h"
#include "weft/rtl.h"

enum { DAG_NONE = -1 };

enum dag_direction { DAG_FORWARD, DAG_BACKWARD };

struct dag_edge {
    int node, delay;
};

struct dag_node {
    rtl_insn insn;
    struct rtl_effects effects;
    int block;       /* its place in the path */
    ir_edge exit;    /* for a branch in the middle of the path, the edge that leaves it */
    bool is_barrier; /* nothing passes it */
    /* Each of these is indexed by a direction. */
    VEC(struct dag_edge) next[2];
    int fused[2]; /* the neighbour that must stay next to it */
    /* A clobber of the flags that has no edges to keep it from their readers. */
    bool floats;
    /* By how many the readers grow that wait for the flags, when this runs. */
    int flag_readers;
};

struct dag_debug {
    rtl_insn insn;
    struct rtl_effects effects;
    int nodes_before;
};

/* The nodes are in their original order, so every edge leads to a higher number. */
struct dag {
    struct arena *arena;
    ir_block_list path;
    VEC(struct dag_node) nodes;
    VEC(struct dag_debug) debugs; /* no part of the graph */
};

/* Instructions move between blocks only if ACROSS_BLOCKS, and then a schedule must be made forward
   and the path be entered only at its start. */
struct dag dag_build(struct pass_context *context, ir_block_list path, bool across_blocks);
struct dag dag_of_block(struct pass_context *context, ir_block block);

/* Puts the instructions in ORDER, a list of all nodes.  Debug instructions follow as they can. */
void dag_reorder(const struct dag *dag, const int *order);

#endif
