/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loops with a second bound, which is written as a break at the top of the body:

       for (k = 0; k < m; k++) {
           if (i - k < 0) break; */
#ifndef WEFT_BOUNDS_H
#define WEFT_BOUNDS_H

#include "weft/ir.h"

/* The edge of that break, if LOOP has one and lies inside another loop.  Its only other exit that
   does not fail is then its header's.  Only integer arithmetic that cannot trap lies between the
   two, and they lead to the same place with the same values. */
ir_edge loop_second_bound(struct arena *arena, ir_loop loop);
/* The exit of the header of such a LOOP. */
ir_edge loop_first_bound(ir_loop loop);

#endif
