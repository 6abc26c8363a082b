/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the parts of the bridge that work across functions share. */
#ifndef WEFT_GCC_UNIT_H
#define WEFT_GCC_UNIT_H

#include "compat.h"

extern "C" {
#include "weft/unit.h"
}

/* Whether a stage of the whole unit has edited or made FUNCTION. */
bool was_edited(tree function);
/* Undoes ir_partition_in_order, inside a partition. */
void forget_partition_order();
/* Carries out what GCC has decided for FUNCTION, if that is yet to be done. */
void apply_decisions(cgraph_node *function);
/* What a call of SYMBOL, which may be null, is sure to run.  A weak or exported alias and an ifunc
   stand only for themselves, and have no body. */
cgraph_node *function_behind(cgraph_node *symbol);
/* The node that has the body which PART will start from. */
cgraph_node *body_owner(cgraph_node *part);

#endif
