/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The continuation equations of a reducible plan, and their solution.

   Each node has an unknown, which means "run from here to the end", and an equation: its code, and
   then for each arc a leaf with the unknown of its target.  Solving grows one tree of terms. */
#ifndef WEFT_FLOW_EQUATIONS_H
#define WEFT_FLOW_EQUATIONS_H

#include "flow.h"

/* In the order of the words of normalize-factor. */
enum factorization { BY_SELECTOR, BY_BOOLEANS };

enum term_kind {
    TERM_CODE, /* runs NODE, and then one of the ARMS, which are leaves */
    TERM_LOOP, /* repeats its one arm, as the test NODE says if there is one */
    TERM_LEAF
};

typedef VEC(struct term *) term_list;

struct term {
    enum term_kind kind;
    struct node *node;
    term_list arms;
    /* What follows when the arms are done.  A leaf has it once it is substituted. */
    struct term *next;
    /* The term that has this one as an arm or as its next.  It has a lower stamp. */
    struct term *parent;
    int stamp;

    /* A leaf stands for the jump along ARC to UNKNOWN.  Without an unknown, it stands for all the
       jumps that were factored out of an earlier term and that no test has picked yet. */
    struct arc *arc;
    struct node *unknown;
    int jumps;
    double frequency;
    /* Once it is factored out: where control goes from here, and which leaf has its jumps now. */
    struct term *falls_to, *heir;

    /* For the walks over the tree. */
    int mark, wanted;
    struct predicate *predicate;
};

/* A pre-calculated condition: whether ARC was the way out of its source. */
struct predicate {
    int number;
    const struct arc *arc;
    /* It starts as false here, since guards read it even if its branch did not run. */
    const struct term *scope;
};

struct guard {
    enum { GUARD_PREDICATE, GUARD_AND, GUARD_OR } kind;
    const struct predicate *predicate;
    bool is_negated;
    const struct guard *left, *right;
};

struct solution {
    enum factorization factorization;
    /* Null if the guards grew too large. */
    struct term *program;
    /* The order of resolution. */
    node_list order;
    term_list leaves;
    VEC(struct predicate *) predicates;
    int tests, loops_changed;
    long terms_left;
};

/* Adds the tests to the plan, where nothing leads to them yet. */
struct solution flow_solve(struct flow *flow, enum factorization factorization, long max_terms);
/* Turns the arcs of the plan to where the solution has them. */
void solution_apply(struct flow *flow, const struct solution *solution);
/* The node at which TERM begins. */
struct node *term_start(const struct term *term);

/* In guard.c: the condition under which the latest run of SCOPE took one of the jumps that are
   marked with MARK, as are all terms between them and SCOPE. */
const struct guard *guard_of_jumps(struct arena *arena, struct solution *solution,
                                   const struct term *scope, const struct node *unknown, int mark);

/* In print.c. */
void flow_print_equations(FILE *file, const struct flow *flow);
void solution_print(FILE *file, struct arena *arena, const struct solution *solution);

#endif
