/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What GCC's scalar evolution knows of a load that steps through memory, for rewrites in place. */
#ifndef WEFT_STREAM_H
#define WEFT_STREAM_H

#include "weft/loops.h"

/* The constant by which LOAD's address grows in each iteration of LOOP. */
bool ir_stream_step(ir_loop loop, ir_stmt load, int64_t *step);
/* Whether LOAD runs in every iteration, and their number is known when the loop starts. */
bool ir_stream_is_counted(ir_loop loop, ir_stmt load);
/* The address after that many steps, as a number computed before the loop. */
ir_value ir_stream_end(ir_loop loop, ir_stmt load);
ir_value ir_stream_address(struct ir_builder *builder, ir_stmt load);

#endif
