/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Rebuilding the control flow of a function at will. */
#ifndef WEFT_REWIRE_H
#define WEFT_REWIRE_H

#include "weft/edit.h"

/* Edges of computed gotos, setjmp and nonlocal gotos cannot be redirected. */
bool ir_edge_is_abnormal(ir_edge edge);

/* In between, dominators, loops and the PHIs of memory do not exist.  The end repairs SSA form for
   copies, variables and ir_define_as_unknown, finds the loops and forgets their bounds. */
void ir_rewire_begin(void);
void ir_rewire_end(void);

/* Nothing leads to the new block.  A copy's edges go where the original's do, without arguments
   for their PHIs. */
ir_block ir_new_block(void);
ir_block ir_copy_block(ir_block block);
/* Frequencies are as ir_block_frequency has them. */
void ir_set_frequency(ir_block block, double frequency);
/* Null if there is none. */
ir_edge ir_find_edge(ir_block source, ir_block target);
/* Ends the builder's block with a branch.  Its edges, the true one first, must be redirected. */
void ir_build_fork(struct ir_builder *builder, const struct ir_computation *comparison,
                   double probability);
/* Fails for a second edge between two blocks, and for the edges of anything but a branch.
   TARGET's PHIs have no arguments for it yet. */
bool ir_try_redirect(ir_edge edge, ir_block target);
/* The same for any edge, by way of a new block.  Returns the edge into TARGET. */
ir_edge ir_redirect_through_block(ir_edge edge, ir_block target);
/* If BLOCK heads a loop, what GCC knows of it, pragmas included, is dropped. */
void ir_forget_loop_at(ir_block block);

/* The others follow the last change of an edge, and ir_compute_dominators. */
ir_block ir_common_dominator(ir_block a, ir_block b);
/* Where NAME must be available: for a PHI, at the source of the edge.  Debug statements that the
   definition no longer dominates lose their value. */
ir_block_list ir_name_use_blocks(struct arena *arena, ir_value name);
/* Another definition of NAME, with no particular value, at the start of BLOCK. */
void ir_define_as_unknown(ir_value name, ir_block block);

#endif
