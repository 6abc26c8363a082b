/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of reassociation: ranks, expressions as lists of terms, and their new shapes. */
#ifndef WEFT_REDUNDANCY_REASSOC_H
#define WEFT_REDUNDANCY_REASSOC_H

#include "weft/jumps.h"
#include "weft/pass.h"

/* RESULT is known to be some value, with OPERATION and OTHER applied to it. */
struct pairing {
    enum ir_operation operation;
    ir_value other, result;
    struct pairing *older;
};

struct ranked_name {
    int rank;
    bool is_linear; /* in the counters of the loop that it varies in */
    bool is_removed;
    struct pairing *pairings;
};

struct reassoc {
    struct pass_context *context;
    struct arena *arena;
    int max_size;
    int *block_ranks;
    VEC(struct ranked_name *) names;
};

/* reassoc_ranks.c.  Constants have rank 0, and what comes into the function has rank 1.  Any other
   value has the rank of the latest block, in reverse postorder, that it depends on. */

void reassoc_rank_blocks(struct reassoc *pass, const ir_block_list *blocks);
/* STMT's operands must have their ranks. */
void reassoc_rank_stmt(struct reassoc *pass, ir_stmt stmt);
/* For a value that is no name, a record that is kept nowhere. */
struct ranked_name *reassoc_name(struct reassoc *pass, ir_value value);
/* The number of loops around LOOP's body that a value of RANK varies in. */
int reassoc_level(const struct reassoc *pass, ir_loop loop, int rank);
/* The cost of an operation at LEVEL. */
int64_t reassoc_weight(int level);
/* The operand, if VALUE is a copy, or under CHANGES_SIGN the same bits in another integer type. */
ir_value reassoc_source(ir_value value, bool changes_sign);
/* Removes the operation that defines VALUE if nothing uses it, and so on through its operands. */
void reassoc_remove_unused(struct reassoc *pass, ir_value value);
/* Makes NAME a copy of VALUE, and removes what only its old definition used. */
void reassoc_redefine(struct reassoc *pass, ir_value name, ir_value value);

/* reassoc_terms.c */

/* COEFFICIENT * VALUE * FACTOR.  Outside sums, only VALUE counts. */
struct operand {
    ir_value value, factor;
    int64_t coefficient;
    bool is_accumulator;
};

struct expression {
    struct reassoc *pass;
    ir_stmt root;
    ir_location location;
    ir_loop loop;
    enum ir_operation operation; /* IR_ADD for any sum */
    ir_type type;                /* to compute in */
    ir_value base;               /* the pointer that a sum is added to, if any */
    VEC(struct operand) terms;
    uint64_t constant;  /* of a sum of integers */
    ir_stmt_list stmts; /* that compute it now */
    int64_t cost;       /* of those */
    int carried_depth;  /* operations between the accumulator and the result */
    bool distributes, leaves_signed_type, has_pinned_term, is_cut_short;
};

/* Whether STMT ends an expression, which is no part of a larger one of its kind. */
bool reassoc_is_root(ir_stmt stmt);
/* If DISTRIBUTES, a product of a sum becomes a sum of products. */
struct expression reassoc_flatten(struct reassoc *pass, ir_stmt root, bool distributes);
/* Replaces pairs of terms by values that the function has computed already.  False if none. */
bool reassoc_reuse_pairs(struct expression *expression);

/* reassoc_shape.c */

struct grouping {
    enum ir_operation operation; /* IR_COPY for just VALUE */
    const struct grouping *left, *right;
    ir_value value;
    int rank;
    int64_t cost;
};

/* Combines the terms in the order of their ranks. */
const struct grouping *reassoc_arrange(struct expression *expression);

/* range_tests.c */

/* Merges the tests of one value among the terms of a conjunction or disjunction.  If it returns
   true, EXPRESSION has new terms and must be rewritten. */
bool range_tests_merge_terms(struct expression *expression);
/* The same for the branch at the end of BLOCK and those that follow it. */
bool range_tests_merge_branches(struct reassoc *pass, ir_block block);

#endif
