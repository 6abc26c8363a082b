/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of `sink`.  Each returns whether it changed the function, and then ir_finish_edits is
   due. */
#ifndef WEFT_REDUNDANCY_SINK_H
#define WEFT_REDUNDANCY_SINK_H

#include "movable.h"

#include "weft/cfg.h"

bool sink_common_tails(struct pass_context *context);
bool sink_overwritten_stores(struct pass_context *context);

/* Whether ACCESS, a load, a pure call or a store, must stay before LATER because of memory. */
bool sink_must_precede(struct arena *arena, ir_stmt access, ir_stmt later);
/* Whether to move STMT to a place of that FREQUENCY.  If so, the move is claimed and reported. */
bool sink_decide(struct pass_context *context, ir_stmt stmt, double frequency);

#endif
