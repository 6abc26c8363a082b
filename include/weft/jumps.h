/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edits that send control elsewhere: through a copy of a block, or back to the function's start. */
#ifndef WEFT_JUMPS_H
#define WEFT_JUMPS_H

#include "weft/edit.h"

/* Makes the branch at the source of EXIT always go its other way, to the source of LATER.  The
   profile then has LATER taken in place of EXIT. */
void ir_postpone_exit(ir_edge exit, ir_edge later);

/* Copies of blocks */

bool ir_vectorizer_has_run(void);
/* Whether BLOCK asks __builtin_constant_p, whose answers must agree on all paths. */
bool ir_block_asks_for_constants(ir_block block);
/* Makes ENTRIES, which all lead to one block, lead to a copy of it.  If TAKEN is not null, the copy
   always leaves by its counterpart of that edge.  Until ir_finish_edits, the copy's statements
   still read the original's names. */
ir_block ir_clone_block(const ir_edge_list *entries, ir_edge taken);

/* Recursion */

bool ir_call_is_recursive(ir_stmt call);
/* Whether the linker or loader may bind the function's name to another definition. */
bool ir_function_is_interposable(void);
/* False if it takes variable arguments or a parameter's address, or calls alloca or setjmp. */
bool ir_function_has_plain_frame(void);
/* Whether a recursive CALL has no handler, suits the parameters, and passes on unchanged those
   that live in memory. */
bool ir_call_fits_frame(ir_stmt call);
/* For each of CALLS, a variable that is in scope there and whose address is taken, or null. */
ir_value *ir_addressable_locals(struct arena *arena, const ir_stmt_list *calls);

/* The incoming values; null for a parameter that is unused or lives in memory. */
ir_value_list ir_function_parameters(struct arena *arena);
ir_value ir_call_argument(ir_stmt call, int index);
/* The name or object that receives the result, or null. */
ir_value ir_call_destination(ir_stmt call);
/* If STMT is a return, gives its name or object, or null. */
bool ir_stmt_returns(ir_stmt stmt, ir_value *value);
void ir_set_returned_value(ir_stmt stmt, ir_value value);

/* Tells the debugger that from the start of BLOCK, the parameter that came as INCOMING is VALUE. */
void ir_rebind_parameter(ir_block block, ir_value incoming, ir_value value);
/* Jumps to START, the function's first block, in place of CALL and the path from there to the
   return.  The caller gives the PHIs their arguments for the new edge. */
ir_edge ir_restart_at(ir_stmt call, ir_block start);
/* After ir_finish_edits, if pointers can now flow where they could not. */
void ir_recompute_aliases(void);

#endif
