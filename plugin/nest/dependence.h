/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Exact dependences: the pairs of instances that touch the same memory, one of them writing.
   A schedule is legal if it runs each such pair in the order of the source. */
#ifndef WEFT_NEST_DEPENDENCE_H
#define WEFT_NEST_DEPENDENCE_H

#include "schedule.h"

struct dependence {
    int source_access, sink_access;
    int level; /* the depth of the source loop that carries it; 0 if none does */
};

struct dependence_list {
    struct dependence *items;
    int count, capacity;
};

/* SOURCE is the schedule of the source. */
void dependences_compute(struct nest *nest, const node_list *source);
const struct dependence_list *dependences_between(const struct nest *nest,
                                                  const struct statement *source,
                                                  const struct statement *sink);

/* A dependence between two pieces, within one iteration of a scope.  In PAIRS, the variables of
   the sink's inner loops are primed. */
struct link {
    const struct piece *source, *sink;
    const struct access *source_access, *sink_access;
    const variable_list *outer;
    polyhedron pairs;
};
typedef VEC(struct link) link_list;

link_list links_within(struct nest *nest, const struct scope *scope, const node_list *nodes);
link_list links_in_node(struct nest *nest, const struct scope *scope, struct node *node);

/* AT_SINK of the sink's instance minus AT_SOURCE of the source's. */
struct affine link_difference(struct nest *nest, const struct link *link, struct affine at_source,
                              struct affine at_sink);
/* The same for one VARIABLE of both. */
struct affine link_distance(struct nest *nest, const struct link *link, int variable);
bool link_minimum(struct nest *nest, const struct link *link, struct affine difference,
                  int64_t *minimum);
bool link_is_ever(struct nest *nest, const struct link *link, struct affine non_negative);
/* Whether some of its pairs differ in VARIABLE. */
bool link_crosses(struct nest *nest, const struct link *link, int variable);

/* A link that NODES would run out of order, jammed loops included; null if there is none.
   LINKS are those of the same pieces, and are reordered to find the next violation sooner. */
const struct link *links_violated(struct nest *nest, link_list *links, const node_list *nodes);
const char *link_describe(struct nest *nest, const struct link *link);

/* Whether A in one instance and B in another can overlap, when they agree on SHARED. */
bool accesses_may_meet(struct nest *nest, const variable_list *shared, const struct piece *a_piece,
                       const struct access *a, const struct piece *b_piece, const struct access *b);

/* Whether they can even when they differ in VARIABLE. */
bool accesses_meet_across(struct nest *nest, const variable_list *shared, int variable,
                          const struct piece *a_piece, const struct access *a,
                          const struct piece *b_piece, const struct access *b);

#endif
