/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What may run in a loop's landing pad, the block that runs just if the loop is entered. */
#ifndef WEFT_LOOP_LANDING_H
#define WEFT_LOOP_LANDING_H

#include "weft/arithmetic.h"
#include "weft/pointer_map.h"
#include "weft/reshape.h"

static inline bool is_test(ir_stmt stmt)
{
    return ir_stmt_kind(stmt) == IR_STMT_BRANCH || ir_stmt_kind(stmt) == IR_STMT_SWITCH;
}

/* The exit just before an empty latch, or null. */
ir_edge bottom_test(ir_loop loop);

/* Whether BLOCK has a call that stays one. */
bool block_has_real_call(ir_block block);

/* What is sure to run once a loop is entered, and before anything that could be observed. */
struct certainties {
    struct pointer_map members; /* statements, and blocks whose start is reached */
};

struct certainties certainties_find(struct arena *arena, ir_loop loop, const ir_block_list *blocks);

static inline bool is_certain(const struct certainties *certainties, const void *stmt_or_block)
{
    return pointer_map_get(&certainties->members, stmt_or_block);
}

/* Whether STMT may read a variable that was never set, as far as a short search can tell.
   To branch on one is undefined. */
bool may_read_undefined(struct arena *arena, ir_stmt stmt);

/* For remarks: the source line of STMT, or else that of LOOP. */
ir_location location_in_loop(ir_loop loop, ir_stmt stmt);

#endif
