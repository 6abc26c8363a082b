/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Monotone data-flow frameworks, forward and backward, over any graph and any lattice.  Three
   evaluators give the same greatest solution, if the transfer functions distribute over meet. */
#ifndef WEFT_DATAFLOW_H
#define WEFT_DATAFLOW_H

#include "weft/bitset.h"
#include "weft/graph.h"

enum dataflow_direction { DATAFLOW_FORWARD, DATAFLOW_BACKWARD };

/* In the order of the words of `solver=`. */
enum dataflow_solver {
    DATAFLOW_ITERATIVE,  /* sweeps in reverse postorder */
    DATAFLOW_SPARSE,     /* the same, over the nodes that change or merge information */
    DATAFLOW_ELIMINATION /* composes functions over a T1/T2 parse; iterates if there is none */
};

/* What an evaluator has learnt about a graph, for any number of problems on it. */
struct dataflow;

struct dataflow *dataflow_create(struct arena *arena, const struct graph *graph,
                                 enum dataflow_direction direction, enum dataflow_solver solver);
/* The evaluator that will do the work, for dumps. */
const char *dataflow_solver_name(const struct dataflow *dataflow);

/* Frameworks */

/* An element of a lattice and a transfer function: bits, or an object that never changes. */
union dataflow_value {
    uint64_t bits;
    const void *object;
};

union dataflow_function {
    struct {
        uint64_t kept, generated;
    };
    const void *object;
};

/* Each operation gets the problem's CONTEXT first. */
struct dataflow_framework {
    union dataflow_value top;
    union dataflow_value (*meet)(void *, union dataflow_value, union dataflow_value);
    bool (*equal)(void *, union dataflow_value, union dataflow_value);
    union dataflow_value (*apply)(void *, union dataflow_function, union dataflow_value);

    /* For the sparse evaluator. */
    bool (*is_identity)(void *, union dataflow_function);

    /* For elimination.  The closure of f is the meet of the identity, f, ff and so on. */
    union dataflow_function (*compose)(void *, union dataflow_function first,
                                       union dataflow_function second);
    union dataflow_function (*meet_functions)(void *, union dataflow_function,
                                              union dataflow_function);
    union dataflow_function (*close)(void *, union dataflow_function);
};

struct dataflow_problem {
    const struct dataflow_framework *framework;
    void *context;
    const union dataflow_function *transfers; /* of each node */
    union dataflow_value boundary;            /* enters at the entry, or going backward the exit */
};

/* Stores in INPUTS what flows into each node: at its start, or going backward at its end. */
void dataflow_solve(const struct dataflow *dataflow, const struct dataflow_problem *problem,
                    union dataflow_value *inputs);

/* Bit vectors.  A node removes what it kills, then adds what it generates. */

enum dataflow_paths { DATAFLOW_SOME_PATH, DATAFLOW_EVERY_PATH };

/* For each node, in the order of execution whatever the direction. */
struct dataflow_sets {
    struct bitset *at_start, *at_end;
};

/* Nothing holds at the boundary. */
struct dataflow_sets dataflow_solve_sets(struct arena *arena, const struct dataflow *dataflow,
                                         enum dataflow_paths paths, const struct bitset *generated,
                                         const struct bitset *killed);

#endif
