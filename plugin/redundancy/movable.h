/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the passes that move computations all ask. */
#ifndef WEFT_REDUNDANCY_MOVABLE_H
#define WEFT_REDUNDANCY_MOVABLE_H

#include "weft/accesses.h"
#include "weft/expression.h"
#include "weft/moves.h"

/* Whether STMT does nothing but compute KEY, with names that may live longer.  The key leaves out
   the state of memory. */
bool movable_expression(ir_stmt stmt, struct ir_expression *key);
/* The same for a store of STORED, with the key of a load from its place. */
bool movable_store(ir_stmt stmt, struct ir_expression *key, ir_value *stored);

/* "load", "store", "call of strlen" or "computation", for remarks. */
const char *movable_noun(struct arena *arena, ir_stmt stmt);

/* Nothing can be placed on an exception edge or an abnormal one. */
bool has_special_entry(ir_block block);

#endif
