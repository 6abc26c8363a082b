/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What guarding a loop in place takes: GCC's ranges, the sanitizer's checks, and the branches of
 * the guard. */
#ifndef WEFT_GUARDS_H
#define WEFT_GUARDS_H

#include "weft/reshape.h"

/* An end at -INT64_MAX or INT64_MAX stands for that number and all beyond it. */
struct ir_interval {
    int64_t least, most;
};

/* Of an integer, a truth value or a pointer. */
struct ir_interval ir_type_interval(ir_type type);
/* What GCC knows of VALUE wherever the function computes it. */
struct ir_interval ir_value_interval(ir_value value);

bool ir_function_checks_bounds(void);
/* Whether STMT is a check of -fsanitize=bounds.  Its last two arguments are an index and the
   greatest that it may be. */
bool ir_is_bounds_check(ir_stmt stmt);
/* Whether the function goes on after such a check has failed. */
bool ir_bounds_checks_recover(void);
/* Whether EDGE leads to __builtin_unreachable. */
bool ir_edge_is_impossible(ir_edge edge);

/* Ends the builder's block, which has one successor, with a branch to OTHERWISE unless CONDITION
   holds, and returns that edge.  The builder goes on in a new block. */
ir_edge ir_build_escape(struct ir_builder *builder, ir_value condition, ir_block otherwise,
                        int percent_true);

#endif
