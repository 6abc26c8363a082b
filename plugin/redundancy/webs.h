/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Available and very busy expressions.

   The web of an expression is the part of the function that lies before its computations, back to
   where it is computed or changed.  Each web is one bit of the data-flow problems.  Going back
   through a PHI, an expression takes the PHI's argument for its result, so a web has a form of its
   own at each node.  The graph has a node for each edge, where that happens. */
#ifndef WEFT_REDUNDANCY_WEBS_H
#define WEFT_REDUNDANCY_WEBS_H

#include "round.h"

/* A node of a web. */
struct site {
    int node;
    const struct form *form; /* at its end; null if the web starts here and never returns */
    struct history history;  /* of that form, over the whole node */
    const struct occurrence *exposed; /* computes the value that the web has at the node's start */
};

struct web {
    const struct form *form; /* of its exposed occurrences */
    VEC(struct site *) sites;
};

/* An occurrence whose value is already there, in its own block. */
struct repetition {
    const struct occurrence *occurrence;
    ir_value value;
};

struct webs {
    struct round *round;
    struct graph graph; /* the nodes of the round's graph, and after them its edges */
    ir_edge *edges;     /* by node */
    VEC(struct web) list;
    VEC(struct repetition) repetitions;
    struct site **sites; /* by node, of the web that is in use */

    /* For each node, the webs that it */
    struct bitset *computed;    /* leaves in a name */
    struct bitset *killed;      /* computes or changes */
    struct bitset *anticipated; /* computes before anything can stop it */
    struct bitset *blocked;     /* kills, or may never get past */
};

/* With TRANSLATES false, a PHI of an operand ends a web. */
struct webs webs_find(struct round *round, bool translates);

/* Whether there is anything to solve, within the budget.  Then the sets of each node are ready. */
bool webs_prepare(struct webs *webs);
/* Computed on every path to a point, and not changed since. */
struct dataflow_sets webs_available(const struct webs *webs);
/* Computed on every path from a point before it changes, with no endless loop on the way. */
struct dataflow_sets webs_very_busy(const struct webs *webs);

static inline bool webs_is_edge(const struct webs *webs, int node)
{
    return node >= webs->round->cfg.graph.count;
}

/* Whether the edge NODE closes a cycle. */
bool webs_is_retreating(const struct webs *webs, int node);

#endif
