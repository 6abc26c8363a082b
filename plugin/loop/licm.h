/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the parts of loop-invariant code motion share. */
#ifndef WEFT_LOOP_LICM_H
#define WEFT_LOOP_LICM_H

#include "landing.h"
#include "weft/accesses.h"
#include "weft/pass.h"

/* One look at one loop. */
struct motion {
    struct pass_context *context;
    struct arena *arena;
    ir_loop loop;
    ir_block_list blocks;
    struct certainties certainties;
    ir_stmt_list memory_users;
    bool has_side_effects, has_call, may_throw;
    long queries_left;                  /* for the alias oracle */
    VEC(struct invariant *) invariants; /* each after those that it reads */
    struct pointer_map invariant_of;    /* by name */
    VEC(struct refusal) refusals;
};

struct refusal {
    ir_location location;
    const char *text;
};

/* How a statement can come to run before the loop. */
enum placement {
    PLACE_NOWHERE,
    PLACE_CERTAIN,     /* it was sure to run anyway */
    PLACE_GUARDED,     /* under a copy of the invariant test that leads to it */
    PLACE_SPECULATIVE, /* perhaps in vain */
};

struct invariant {
    ir_value name;
    enum placement placement;
    int cost; /* of an iteration, with the invariants that it reads */
};

/* licm_invariants.c */

struct motion motion_begin(struct pass_context *context, ir_loop loop);
/* Keeps a missed remark, to be given if this is the last look at the loop. */
void motion_refuse(struct motion *motion, ir_stmt stmt, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Counts a question to the alias oracle.  False if the budget is spent. */
bool motion_may_ask(struct motion *motion, ir_stmt about);
bool motion_may_speculate(const struct motion *motion, ir_block block);
/* Whether BLOCK is expected to run more often than the loop is entered. */
bool motion_is_frequent(const struct motion *motion, ir_block block);
/* STMT in the user's terms, such as "the call of f".  Empty if nobody will read it. */
const char *motion_describe(const struct motion *motion, ir_stmt stmt);

/* Whether STMT only computes a name, from its operands and from memory. */
bool motion_can_move(const struct motion *motion, ir_stmt stmt);
bool motion_is_harmless(ir_stmt stmt);
/* Whether what STMT reads from memory, if anything, stays the same throughout the loop. */
bool motion_reads_steady_memory(struct motion *motion, ir_stmt stmt);

void motion_find_invariants(struct motion *motion);
/* Whether VALUE is defined before the loop, or can be. */
bool motion_is_invariant(const struct motion *motion, ir_value value);
bool motion_are_invariant(const struct motion *motion, ir_value_list values);
/* Moves the definition of an invariant before the loop, with those of its operands. */
void motion_hoist(struct motion *motion, ir_value value);

/* Each of these returns whether it changed the function. */

/* licm_control.c */
bool motion_move_structures(struct motion *motion);
/* licm_stores.c.  Afterward the loop reads variables that have no SSA names yet. */
bool motion_sink_stores(struct motion *motion);

#endif
