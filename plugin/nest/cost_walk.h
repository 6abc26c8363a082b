/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What cost_core.c and cost_chain.c share. */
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

/* Whether NODE needs the processor's divider. */
bool cost_divides(const struct expression *node);
double cost_latency(const struct expression *node);
/* The cycles that each iteration of an innermost loop adds to its longest recurrence. */
double cost_chain_latency(const struct walk *walk, const struct node *loop);
/* The cycles that an iteration of so many OPERATIONS takes for the chains within it. */
double cost_overlapped_latency(const struct walk *walk, const struct node *loop, double operations);

#endif
