/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search over one band of perfectly nested loops.  shapes.c proposes candidates, and search.c
   takes the cheapest legal one. */
#ifndef WEFT_NEST_SEARCH_H
#define WEFT_NEST_SEARCH_H

#include "plan.h"

struct search {
    struct planner *planner;
    struct nest *nest;
    const struct scope *scope;
    node_list band;
    struct plan *best;
    VEC(struct candidate) candidates;
    double untiled_memory; /* the traffic of the current shape, which tiles must reduce */
};

/* The band in one order, made of new nodes, with the loops that are to be jammed. */
struct band_shape {
    node_list order;
    struct node *outer; /* may be null */
    struct node *inner;
    int first;      /* where the first of the two is in the order */
    bool in_strips; /* the inner loop runs one jam at a time, so that each gets its own panel */
};

struct search search_begin(struct planner *planner, const struct scope *scope, struct node *loop,
                           struct plan *best);
struct band_shape search_new_shape(struct search *search, const node_list *order,
                                   const struct node *outer, const struct node *inner);
/* Proposes SHAPE with the loops of TILINGS just outside the one at FIRST_TILED. */
void search_add(struct search *search, const struct band_shape *shape, int first_tiled,
                tiling_list tilings);
/* Proposes SHAPE in each of the tilings that may suit it. */
void search_add_tiled(struct search *search, const struct band_shape *shape);
/* Makes the best legal candidate the best plan. */
void search_end(struct search *search);

/* CYCLES of the core, raised by a price for the size of the code in TOP. */
double search_priced(const struct search *search, double cycles, struct node *top);

#endif
