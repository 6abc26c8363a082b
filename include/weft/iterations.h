/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The iterations of a loop in normal form: a bound on them, and running them in several goes. */
#ifndef WEFT_ITERATIONS_H
#define WEFT_ITERATIONS_H

#include "weft/loops.h"

/* The latch never runs more often than this.  UINT64_MAX if nothing is known. */
uint64_t ir_loop_most_trips(ir_loop loop);
/* The same for the count that ir_exit_trips gives, even if the loop never gets that far. */
uint64_t ir_exit_most_trips(ir_loop loop, ir_edge exit);

/* LOOP's only exit is just before its empty latch.  Puts a new loop around it, which enters it
   again with the values that its latch would have passed on.  Each PHI of the header gets one in
   the new header as its first value.  The new latch is taken if the returned branch's condition
   holds, which is the caller's to set.  Dominators and loops stay valid. */
ir_stmt ir_loop_enclose(ir_loop loop);

#endif
