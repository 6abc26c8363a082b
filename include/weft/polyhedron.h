/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets of integer points, given by affine constraints, and the questions that isl answers about
   them.  isl's objects never leave the solver, so callers own nothing. */
#ifndef WEFT_POLYHEDRON_H
#define WEFT_POLYHEDRON_H

#include "weft/affine.h"
#include "weft/arena.h"

/* The points at which every function is non-negative. */
typedef VEC(struct affine) polyhedron;
typedef VEC(int) variable_list;

polyhedron polyhedron_copy(struct arena *arena, const polyhedron *set);
/* Adds CONSTRAINT >= 0, unless a parallel constraint of SET already says as much. */
void polyhedron_add(struct arena *arena, polyhedron *set, struct affine constraint);
void polyhedron_add_equality(struct arena *arena, polyhedron *set, struct affine zero);
void polyhedron_add_all(struct arena *arena, polyhedron *set, const polyhedron *other);
polyhedron polyhedron_with(struct arena *arena, const polyhedron *set, struct affine constraint);
polyhedron polyhedron_intersect(struct arena *arena, const polyhedron *a, const polyhedron *b);
polyhedron polyhedron_substitute(struct arena *arena, const polyhedron *set, int variable,
                                 struct affine replacement);
/* Whether one constraint, or two opposite ones, show that SET is empty. */
bool polyhedron_is_plainly_empty(const polyhedron *set);
/* Whether the two have the same constraints in the same order. */
bool polyhedron_equal(const polyhedron *a, const polyhedron *b);
bool polyhedron_mentions(const polyhedron *set, int variable);
/* Whether one constraint mentions both A and B. */
bool polyhedron_ties(const polyhedron *set, int a, int b);
bool variable_list_has(const variable_list *list, int variable);

/* Once the solver has failed, because its budget ran out or a number grew too large, it gives the
   cautious answer to every question: sets are not empty, nothing is implied or bounded. */
struct solver;

/* Results are allocated in ARENA.  BUDGET bounds isl's operations, and likewise the constraints in
   all questions of emptiness, repeated ones included. */
struct solver *solver_create(struct arena *arena, long budget);
void solver_destroy(struct solver *solver);
bool solver_failed(const struct solver *solver);

bool solver_is_empty(struct solver *solver, const polyhedron *set);
/* Whether CONSTRAINT >= 0 throughout SET. */
bool solver_implies(struct solver *solver, const polyhedron *set, struct affine constraint);
bool solver_is_subset(struct solver *solver, const polyhedron *set, const polyhedron *superset);
/* False if SET is empty or FUNCTION has no such bound on it. */
bool solver_minimum(struct solver *solver, const polyhedron *set, struct affine function,
                    int64_t *minimum);
bool solver_maximum(struct solver *solver, const polyhedron *set, struct affine function,
                    int64_t *maximum);

/* A superset of SET's projection along the ELIMINATED variables, without redundant constraints. */
polyhedron solver_project(struct solver *solver, const polyhedron *set,
                          const variable_list *eliminated);
/* The projection itself; false if it has holes. */
bool solver_project_exactly(struct solver *solver, const polyhedron *set,
                            const variable_list *eliminated, polyhedron *projection);
/* The constraints of SET that still say something inside CONTEXT. */
polyhedron solver_simplify(struct solver *solver, const polyhedron *set, const polyhedron *context);

#endif
