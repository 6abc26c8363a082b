/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loops in normal form, for rewrites in place: their evolutions, trip counts and versions. */
#ifndef WEFT_LOOPS_H
#define WEFT_LOOPS_H

#include "weft/edit.h"

/* In place of ir_analyze_loops and ir_forget_loops.  In between, each loop has a preheader and one
   latch.  The end finishes any edits. */
void ir_loops_begin(void);
void ir_loops_end(bool changed);
/* Whether the pass runs among GCC's loop passes, where loops are in that form already. */
bool ir_loop_optimizer_runs(void);
/* In place of ir_loops_begin and ir_loops_end, for a pass that may run among GCC's own loop passes,
   which expect to find the loops as they left them.  The first returns whether it does. */
bool ir_loops_enter(void);
void ir_loops_leave(bool is_among_loop_passes, bool changed);
/* Makes every value that leaves a loop pass through a PHI at the exit. */
void ir_loops_close(void);
/* After an edit: repairs SSA form, closed if it was, and forgets evolutions and trip counts. */
void ir_loops_refresh(void);

/* Every loop of the function, each after those inside it. */
ir_loop_list ir_function_loops(struct arena *arena);
/* Each after those that dominate it. */
ir_block_list ir_loop_blocks(struct arena *arena, ir_loop loop);
ir_edge_list ir_loop_exits(struct arena *arena, ir_loop loop);
ir_block ir_loop_preheader(ir_loop loop);
ir_block ir_loop_latch(ir_loop loop);
/* Above every ir_loop_number. */
int ir_loop_limit(void);
int ir_loop_number(ir_loop loop);
/* Whether VALUE is a constant, or defined outside LOOP. */
bool ir_loop_is_outside(ir_loop loop, ir_value value);
bool ir_loop_is_finite(ir_loop loop);
/* Of the latch, by the profile or else by a guess. */
int64_t ir_loop_expected_trips(ir_loop loop);
/* A mark that lasts from pass to pass, for loops that another version would only make larger, such
   as the fallback of a guard. */
void ir_loop_mark_final(ir_loop loop);
bool ir_loop_is_final(ir_loop loop);

/* A formula is a tree of operations on values, which no statement computes yet.  It can be asked
   for its type, or whether it is an integer, like any value. */
typedef ir_value ir_formula;
/* Its arithmetic wraps, since the source may never compute it. */
ir_value ir_build_formula(struct ir_builder *builder, ir_formula formula);

/* The value is BASE + STEP * iteration. */
struct ir_evolution {
    ir_formula base, step;
    bool never_wraps;
};

/* What GCC's scalar evolution knows of VALUE, as used in LOOP itself. */
bool ir_loop_evolution(ir_loop loop, ir_value value, struct ir_evolution *evolution);

/* If no other exit is taken, the latch runs COUNT times (an unsigned number), or not at all if
   IS_ZERO holds. */
struct ir_trips {
    ir_formula count, is_zero;
};

bool ir_exit_trips(ir_loop loop, ir_edge exit, struct ir_trips *trips);

bool ir_loop_can_be_copied(ir_loop loop);
/* Afterward LOOP runs if CONDITION, computed in its preheader, holds; otherwise a copy does, which
   is returned.  The loops must be closed.  Until ir_loops_refresh, the copy's statements still read
   LOOP's names. */
ir_loop ir_loop_version(ir_loop loop, ir_value condition, int percent_true);
/* Until ir_loops_end: the latest copy of BLOCK, or of STMT, which may be a PHI. */
ir_block ir_block_copy(ir_block block);
ir_stmt ir_stmt_copy(ir_stmt stmt);

#endif
