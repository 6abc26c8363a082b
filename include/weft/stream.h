/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What GCC's scalar evolution knows of a load that steps through memory, for rewrites in place. */
#ifndef WEFT_STREAM_H
#define WEFT_STREAM_H

#include "weft/build.h"

/* In place of ir_analyze_loops and ir_forget_loops.  The end also repairs SSA form. */
void ir_streams_begin(void);
void ir_streams_end(bool changed);

typedef VEC(ir_block) ir_block_list;
ir_block_list ir_loop_blocks(struct arena *arena, ir_loop loop);

/* The constant by which LOAD's address grows in each iteration of LOOP. */
bool ir_stream_step(ir_loop loop, ir_stmt load, int64_t *step);
/* Whether LOAD runs in every iteration, and their number is known when the loop starts. */
bool ir_stream_is_counted(ir_loop loop, ir_stmt load);
/* The address after that many steps, as a number computed before the loop. */
ir_value ir_stream_end(ir_loop loop, ir_stmt load);
ir_value ir_stream_address(struct ir_builder *builder, ir_stmt load);

/* A builder of straight-line code. */
struct ir_builder ir_builder_before(ir_stmt stmt);

#endif
