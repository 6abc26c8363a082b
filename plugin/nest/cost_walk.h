/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the parts of the estimate for the core share. */
#ifndef WEFT_NEST_COST_WALK_H
#define WEFT_NEST_COST_WALK_H

#include "cost.h"

struct walk {
    struct nest *nest;
    bool as_source, promotes;
    struct leaf path;
    struct open_jam jams[2];
    bool by_gcc; /* the lanes are those that GCC's vectorizer will make */
};

/* cost_body.c */

struct body_cost {
    double busy;  /* cycles of each iteration */
    double entry; /* cycles, once before or after the loop */
    double operations;
};

/* LOOP is an innermost one. */
struct body_cost cost_of_body(const struct walk *walk, const struct node *loop);
/* PIECE is in no innermost loop. */
double cost_of_piece(const struct walk *walk, const struct piece *piece);

/* cost_vectorizer.c */

int cost_lanes_by_gcc(const struct walk *walk, struct node *loop);

/* cost_lanes.c */

/* The instructions with which GCC's vectorizer does one thing to so many LANES of TYPE. */
double cost_vectors_by_gcc(ir_type type, int lanes);
/* The instructions for NODE in so many LANES. */
double cost_operations_in_lanes(const struct walk *walk, const struct expression *node, int lanes);

/* cost_chain.c */

/* Whether NODE needs the processor's divider. */
bool cost_divides(const struct expression *node);
double cost_latency(const struct expression *node);
/* The cycles that each iteration of an innermost loop adds to its longest recurrence. */
double cost_chain_latency(const struct walk *walk, const struct node *loop);
/* The cycles that an iteration of so many OPERATIONS takes for the chains within it. */
double cost_overlapped_latency(const struct walk *walk, const struct node *loop, double operations);

#endif
