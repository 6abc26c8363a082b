/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The structured-partition DAG of Fong, Kam and Ullman, "Application of Lattice Algebra to Loop
   Optimization": what a region computes, in terms of the values its variables had on entry.

   Nodes are shared, so two variables are in one class of the partition if they label the same node.
   Integers are kept as polynomials modulo a power of two, so "i + 1 + 1" is the node of "i + 2". */
#ifndef WEFT_PARTITION_H
#define WEFT_PARTITION_H

#include <stdbool.h>
#include <stdint.h>

#include "weft/arena.h"

/* A node that would be higher or wider than this is unknown instead. */
enum { DAG_MAX_VARIABLES = 64, DAG_MAX_RANK = 64, DAG_MAX_TERMS = 16 };

enum dag_kind {
    DAG_SYMBOL,    /* the value LABEL, which the region does not change */
    DAG_ENTRY,     /* what the variable INDEX held on entry */
    DAG_SUM,       /* CONSTANT, plus each son times its factor */
    DAG_PRODUCT,   /* of its sons, none of them a sum or a product */
    DAG_OPERATION, /* the dag_operator LABEL, applied to the sons */
    DAG_CHOICE,    /* the second son if SITE was reached by its edge INDEX, or else the first */
    DAG_UNKNOWN    /* equal to nothing but itself */
};

/* Operators are the same if their addresses are. */
struct dag_operator {
    bool is_associative; /* and commutative */
};

typedef const struct dag_node *dag_ref;

struct dag_son {
    dag_ref node;
    uint64_t factor;
};

struct dag_node {
    enum dag_kind kind;
    int bits; /* of an integer; zero for any other value */
    int index;
    const void *label;
    const void *site; /* the place in the region, if the sons alone do not decide the value */
    uint64_t constant;
    int count;
    const struct dag_son *sons;

    int number, rank;
    uint64_t reads; /* a bit for each variable whose entry value it depends on */
    bool varies;    /* it depends on more than symbols and entry values */
};

struct dag;

struct dag *dag_create(struct arena *arena);

/* Nodes.  The operands of arithmetic are integers of one width. */

dag_ref dag_constant(struct dag *dag, int bits, uint64_t value);
dag_ref dag_symbol(struct dag *dag, int bits, const void *label);
dag_ref dag_entry(struct dag *dag, int bits, int variable);
dag_ref dag_unknown(struct dag *dag, int bits, uint64_t reads);
/* A + FACTOR * B. */
dag_ref dag_add(struct dag *dag, dag_ref a, uint64_t factor, dag_ref b);
dag_ref dag_multiply(struct dag *dag, dag_ref a, dag_ref b);
dag_ref dag_operation(struct dag *dag, int bits, const struct dag_operator *operator_,
                      const void *site, int count, const dag_ref *operands);
/* The meet of two labels: B if SITE is reached by its edge EDGE, and otherwise A. */
dag_ref dag_choose(struct dag *dag, const void *site, int edge, dag_ref a, dag_ref b);

static inline bool dag_is_constant(dag_ref node)
{
    return node->kind == DAG_SUM && node->count == 0;
}

/* A constant or a factor of BITS bits, as a signed number. */
static inline int64_t dag_signed(int bits, uint64_t value)
{
    return (int64_t)(value << (64 - bits)) >> (64 - bits);
}

/* Whether NODE can be computed before the region. */
static inline bool dag_is_fixed(dag_ref node)
{
    return node->reads == 0 && !node->varies;
}

bool dag_contains(struct dag *dag, dag_ref node, dag_ref part);

/* Transfer functions: the node that each variable labels at the end of a region. */

struct dag_transfer {
    int count;
    dag_ref *values;
    struct pointer_map *applied; /* what dag_apply has answered */
};

/* The caller fills in the values. */
struct dag_transfer dag_new_transfer(struct dag *dag, int count);
/* NODE, of a region that runs after that of FIRST, in terms of the entry to the latter.  The two
   regions must have no site in common. */
dag_ref dag_apply(struct dag *dag, const struct dag_transfer *first, dag_ref node);
struct dag_transfer dag_compose(struct dag *dag, const struct dag_transfer *first,
                                const struct dag_transfer *second);
/* Where Fong, Kam and Ullman drop a label, this keeps a choice, for self-dependence to follow. */
struct dag_transfer dag_meet(struct dag *dag, const void *site, int edge,
                             const struct dag_transfer *a, const struct dag_transfer *b);

/* Loops */

struct dag_loop {
    struct dag_transfer start;   /* the values with which the loop is entered */
    struct dag_transfer settled; /* the same for variables that never change; identity for others */
    struct dag_transfer body;    /* one iteration, after SETTLED */
    uint64_t *ancestors;         /* what each variable depends on, over any number of iterations */
};

/* The nodes of START read no variable. */
struct dag_loop dag_close_loop(struct dag *dag, const struct dag_transfer *start,
                               const struct dag_transfer *body);

/* In iteration k the value is START + k * STEP, both fixed.  STEP is null if it never changes. */
struct dag_progression {
    dag_ref start, step;
};

/* NODE is a value of the loop's body. */
bool dag_progression(struct dag *dag, const struct dag_loop *loop, dag_ref node,
                     struct dag_progression *progression);

enum dag_role {
    DAG_INVARIANT,
    DAG_INDUCTION,  /* every path adds the same invariant */
    DAG_DELAYED,    /* it does not depend on itself */
    DAG_REDUCTION,  /* one associative operator folds other values into it */
    DAG_RECURRENCE, /* it depends on itself in any other way */
};

enum dag_role dag_role(struct dag *dag, const struct dag_loop *loop, int variable);
/* Whether NODE, in one iteration, has to wait for NODE in an earlier one. */
bool dag_is_self_dependent(struct dag *dag, const struct dag_loop *loop, dag_ref node);

#endif
