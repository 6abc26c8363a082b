/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Giving a loop in normal form new variables, and putting them in the place of statements. */
#ifndef WEFT_LOOP_STEPPING_H
#define WEFT_LOOP_STEPPING_H

#include "weft/arithmetic.h"
#include "weft/loops.h"

struct ir_builder builder_before_loop(ir_loop loop);
/* Late in each iteration that goes on.  An empty latch stays empty, as GCC's vectorizer needs. */
struct ir_builder builder_at_bottom(ir_loop loop);

/* How often the latch runs if no other exit is taken, as an unsigned number. */
ir_value build_latch_count(struct ir_builder *builder, const struct ir_trips *trips);

/* A PHI of the header, of the type of START.  Its next value is the caller's to set. */
ir_value new_loop_variable(ir_loop loop, ir_value start);
ir_value first_value(ir_loop loop, ir_value variable);
ir_value next_value(ir_loop loop, ir_value variable);
void set_next_value(ir_loop loop, ir_value variable, ir_value next);
/* Makes VARIABLE grow by STEP, of the same type, in each iteration. */
void set_step(ir_loop loop, ir_value variable, ir_value step);

/* Statements that run, at the place of BUILDER, only if CONDITION holds. */
struct ir_builder begin_detour(const struct ir_builder *builder, ir_value condition, int percent);
/* After the detour: IF_TAKEN, or else OTHERWISE. */
ir_value join_detour(const struct ir_builder *detour, ir_value if_taken, ir_value otherwise);

/* Removes STMT, whose users read VALUE, converted, instead. */
void replace_stmt(ir_stmt stmt, ir_value value);

#endif
