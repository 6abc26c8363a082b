/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where SSA names, other than those of memory, are live.  A PHI reads its argument at the end of
   the predecessor, and its result is not yet live at the start of its block. */
#ifndef WEFT_LIVENESS_H
#define WEFT_LIVENESS_H

#include "weft/cfg.h"

struct liveness {
    ir_value_list names;              /* those that are live across an edge */
    struct bitset *at_start, *at_end; /* for each node of the graph, as indices of NAMES */
};

/* Null if the function is too large for `max-dataflow-size`.  The result goes to the dump too. */
struct liveness *liveness_compute(struct pass_context *context, const struct cfg *cfg);

#endif
