/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the values of the current function come from.  This runs before GCC has cleaned up after
   inlining, and takes a load from a fixed address to give a fixed value.  It is a guide to the
   gain, and never proves anything. */
#ifndef WEFT_PROGRAM_SURVEY_H
#define WEFT_PROGRAM_SURVEY_H

#include "weft/loops.h"

enum { MAX_SURVEYED_PARAMETERS = 64 };

struct origin {
    uint64_t parameters; /* one bit for each that it is computed from */
    unsigned loops;      /* one bit for the depth of each that it changes with */
    bool is_irregular;   /* it changes otherwise than a subscript of a nest may */
};

struct survey {
    ir_block_list blocks;   /* in reverse postorder */
    struct origin *origins; /* by the names' numbers */
};

struct survey survey_values(struct arena *arena);

struct origin survey_origin(const struct survey *survey, ir_value value);
struct origin origin_merge(struct origin a, struct origin b);
/* Of all the names that a branch, a switch or an operation reads. */
struct origin survey_operands(struct arena *arena, const struct survey *survey, ir_stmt stmt);
/* Of the address of a load or a store. */
struct origin survey_address(struct arena *arena, const struct survey *survey, ir_stmt access);

/* Zero for the function as a whole. */
int loop_depth(ir_loop loop);
/* LOOP's bit in the loops of an origin. */
unsigned loop_bit(ir_loop loop);
/* What each iteration adds to PHI, which is in a loop's header; null if it is no counter. */
ir_value counter_step(ir_stmt phi);
/* The branch that ends LOOP after a number of iterations that a nest could work out, or null. */
ir_stmt survey_counted_exit(struct arena *arena, const struct survey *survey, ir_loop loop);

#endif
