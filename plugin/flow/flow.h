/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A plan of the function's control flow.  It starts as a picture of the blocks and edges, takes the
   edits of normalization, and only then is carried out. */
#ifndef WEFT_FLOW_FLOW_H
#define WEFT_FLOW_FLOW_H

#include "weft/edit.h"
#include "weft/pass.h"

struct guard;

struct arc {
    struct node *source, *target;
    /* The edge that it stands for; null if it leaves a test. */
    ir_edge edge;
    /* How often it is taken for each call. */
    double frequency;
    /* What it assigns to the two selectors, unless zero. */
    int entry, selector;
};

typedef VEC(struct arc *) arc_list;

enum node_kind {
    NODE_BLOCK,
    NODE_COPY,
    NODE_ENTRY_TEST,    /* entry <= value */
    NODE_SELECTOR_TEST, /* selector == value */
    NODE_GUARD_TEST
};

struct node {
    enum node_kind kind;
    int number;
    ir_block block; /* for a copy, its original; null for a test */
    int value;
    const struct guard *guard;
    /* A test's first arc is taken if it holds.  IN also has the arcs that were turned away. */
    arc_list out, in;
    double frequency;
    /* Whether it may now head another loop than it did. */
    bool was_entry;
    /* For the walks over the plan. */
    int mark, index, low;
};

typedef VEC(struct node *) node_list;

struct flow {
    struct arena *arena;
    /* By number.  The first is the entry block. */
    node_list nodes;
    int last_mark;
};

/* Nodes that a walk may reorder.  A cycle is a strongly connected part with at least one arc. */
struct span {
    struct node **nodes;
    int count;
};

typedef VEC(struct span) span_list;

#define span_each(item, span)                                                                      \
    for (struct node **item = (span).nodes; item < (span).nodes + (span).count; item++)

struct flow flow_of_function(struct arena *arena);
struct node *flow_add_node(struct flow *flow, enum node_kind kind);
struct arc *flow_add_arc(struct flow *flow, struct node *source, struct node *target,
                         double frequency);
void flow_redirect(struct flow *flow, struct arc *arc, struct node *target);

static inline bool node_is_test(const struct node *node)
{
    return node->kind >= NODE_ENTRY_TEST;
}

/* In cycles.c. */

struct span flow_span(struct flow *flow);
/* Gives the nodes a mark that no other has, and returns it. */
int span_mark(struct flow *flow, struct span span);
span_list span_cycles(struct flow *flow, struct span span);
/* The nodes that an arc from outside leads to. */
node_list cycle_entries(struct flow *flow, struct span cycle);
struct span cycle_without(struct span cycle, struct node *header);
ir_location cycle_location(struct span cycle);
/* Whether each cycle has one entry and at most one arc that leaves it. */
bool flow_is_normal(struct flow *flow);

#endif
