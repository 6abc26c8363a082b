/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What can be observed of a statement, and taking out those of which nothing can. */
#ifndef WEFT_USELESS_H
#define WEFT_USELESS_H

#include "weft/edit.h"

/* A number of the pass's own choosing.  It lasts until loops are analysed. */
void ir_set_stmt_number(ir_stmt stmt, int number);
int ir_stmt_number(ir_stmt stmt);

/* Whether STMT must run whatever becomes of its result, or of the one reference that it assigns to.
   False for branches and switches. */
bool ir_stmt_is_critical(ir_stmt stmt);
/* Whether it is malloc, alloca, a new-expression or such, which may be left out. */
bool ir_stmt_allocates(ir_stmt stmt);
/* The allocation that STMT is seen to free, or null. */
ir_stmt ir_freed_allocation(ir_stmt stmt);

/* Removes STMT, and the marks that end the life of an object through its result.  Its other users
   must be removed too. */
void ir_remove_useless(ir_stmt stmt);
/* Keeps CALL, but not its unused result.  Not every call allows that. */
bool ir_can_drop_result(ir_stmt call);
void ir_drop_result(ir_stmt call);
/* For a block that may now run when it did not: it ends no object's life, and tells the debugger
   no values. */
void ir_drop_markers(ir_block block);
/* Removes the PHIs of memory whose arguments are all one state. */
void ir_remove_idle_memory_phis(void);

#endif
