/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A loop's invariants, induction variables and recurrences, read off the structured-partition DAG
   of its body.  The loop must be in the normal form of weft/loops.h.

   The answers describe the loop as it was when it was analysed, and hold of a name wherever the
   name is computed.  They rest on the names defined outside the loop, which must stay. */
#ifndef WEFT_INDUCTION_H
#define WEFT_INDUCTION_H

#include <stdio.h>

#include "weft/loops.h"
#include "weft/partition.h"

struct induction;

/* The time is linear in the statements of LOOP that are in no inner loop.  Nothing is known of the
   others, nor of loads, calls and operations that may trap. */
struct induction *induction_analyze(struct arena *arena, ir_loop loop);

/* Whether VALUE is the same in every iteration, even if its operands are not. */
bool induction_is_invariant(struct induction *induction, ir_value value);
/* Whether VALUE, an integer or a pointer, grows by one invariant step in every iteration, modulo
   the width of its type.  Invariants do not count. */
bool induction_is_variable(struct induction *induction, ir_value value);
/* Whether, what is more, the step is a constant. */
bool induction_constant_step(struct induction *induction, ir_value value, int64_t *step);
/* Whether TO is always FROM plus a constant, modulo their one width. */
bool induction_constant_distance(struct induction *induction, ir_value from, ir_value to,
                                 int64_t *distance);

/* These two compute before the loop, in ways that neither trap nor overflow. */

/* The value of an invariant, or that of an induction variable in the first iteration. */
ir_value induction_build_start(struct induction *induction, struct ir_builder *builder,
                               ir_value value);
/* An unsigned number of the variable's width. */
ir_value induction_build_step(struct induction *induction, struct ir_builder *builder,
                              ir_value value);

/* Whether PHI, of the header, depends on itself other than as an induction variable or a reduction
   does.  A reduction whose partial results are used is such a recurrence. */
bool induction_is_recurrence(struct induction *induction, ir_stmt phi);
/* Whether the operation that defines NAME has to wait for its own result of an earlier iteration.
   Dependences through memory are not followed. */
bool induction_is_self_dependent(struct induction *induction, ir_value name);

/* FILE may be null. */
void induction_dump(struct induction *induction, FILE *file);

#endif
