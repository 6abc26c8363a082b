/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where SSA names, other than those of memory, are live.  A PHI reads its argument at the end of
   the predecessor, and its result is not yet live at the start of its block. */
#ifndef WEFT_LIVENESS_H
#define WEFT_LIVENESS_H

#include "weft/cfg.h"

struct liveness {
    ir_value_list names;              /* those that are live across an edge */
    struct bitset *at_start, *at_end; /* for each node of the graph, as indices of NAMES */
    int *indices, name_limit;         /* one more than the index, by ir_name_number */
};

/* Null if the function is too large for `max-dataflow-size`. */
struct liveness *liveness_compute(struct pass_context *context, const struct cfg *cfg);

/* False for constants, and for names made since. */
bool liveness_at_start(const struct liveness *liveness, ir_block block, ir_value name);
bool liveness_at_end(const struct liveness *liveness, ir_block block, ir_value name);

void liveness_dump(struct pass_context *context, const struct cfg *cfg,
                   const struct liveness *liveness);

#endif
