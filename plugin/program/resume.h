/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A loop that gives up: it leaves in the middle of an iteration, and a copy of the loop as it was
   begins that iteration again and runs the rest. */
#ifndef WEFT_PROGRAM_RESUME_H
#define WEFT_PROGRAM_RESUME_H

#include "weft/loops.h"

bool resume_is_possible(ir_loop loop);
/* Whether an iteration of LOOP can have had no effect before it reaches STMT. */
bool resume_can_leave_before(struct arena *arena, ir_loop loop, ir_stmt stmt);

/* Makes the loop around STMT give up before it, unless A equals B.  Returns the copy of STMT. */
ir_stmt resume_unless_equal(ir_stmt stmt, ir_value a, ir_value b);

/* For a loop that is yet to learn where it gives up.  The first returns a branch at its top, the
   second that branch's way to the copy, and the third takes the branch away again. */
ir_stmt resume_open(ir_loop loop);
ir_edge resume_edge(ir_stmt fork);
void resume_close(ir_stmt fork);

#endif
