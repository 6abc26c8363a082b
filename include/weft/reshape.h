/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Edits to the shape of loops: rotating them, copying their bodies and moving parts out of them. */
#ifndef WEFT_RESHAPE_H
#define WEFT_RESHAPE_H

#include "weft/loops.h"

/* What GCC's own passes are going to do. */
bool ir_loop_may_be_vectorized(ir_loop loop);
bool ir_loops_may_be_unswitched(void);
/* The count of "#pragma GCC unroll", or 0. */
int ir_loop_requested_unrolling(ir_loop loop);

/* Whether "#pragma GCC ivdep" or OpenMP says that its iterations may run as vector lanes. */
bool ir_loop_is_declared_independent(ir_loop loop);
/* Gives a new LOOP the settings and the pragmas of MODEL, but for that one. */
void ir_loop_inherit_requests(ir_loop loop, ir_loop model);

/* Whether its trip count was measured, by -fprofile-use. */
bool ir_loop_is_profiled(ir_loop loop);
/* Whether FORMULA reads no name that LOOP defines. */
bool ir_formula_is_outside(ir_loop loop, ir_formula formula);

/* Whether a / b may become a * (1 / b), wherever that is computed. */
bool ir_may_use_reciprocals(void);

/* PHIs aside, whether BLOCK does nothing, not even end the life of a variable. */
bool ir_block_is_empty(ir_block block);
/* Whether BLOCK lies on a cycle that is no loop. */
bool ir_block_is_irreducible(ir_block block);
/* Whether CALL stands for a few instructions. */
bool ir_call_is_inexpensive(ir_stmt call);

/* BLOCKS lead from the header of LOOP to ONWARD.  Copies them before the loop, which then begins
   after ONWARD.  Dominators and loops stay valid. */
void ir_loop_rotate(ir_loop loop, const ir_block_list *blocks, ir_edge onward);

/* Copies the BLOCKS of an innermost loop, which must be closed; ir_block_copy finds the copies.
   They form a cycle that nothing leads to, and read the original's names until ir_finish_edits. */
void ir_copy_body(const ir_block_list *blocks);
/* The PHIs of TARGET match those of EDGE's old target, and get the same arguments. */
void ir_redirect_to_copy(ir_edge edge, ir_block target);
/* Ends BLOCK, which has one successor, with a branch to TARGET if VALUE is not zero.  The PHIs of
   TARGET, if any, get the arguments that go along MODEL. */
void ir_branch_if(ir_block block, ir_value value, double probability, ir_block target,
                  ir_edge model);
/* A builder for a new block on EDGE that runs only if VALUE is not zero.  Dominators and loops stay
   valid. */
struct ir_builder ir_builder_if(ir_edge edge, ir_value value, double probability);
void ir_scale_frequencies(const ir_block_list *blocks, double factor);

/* Splits a block in two, and returns the edge between them.  Dominators and loops stay valid. */
ir_edge ir_split_before(ir_stmt stmt);
ir_edge ir_split_after_phis(ir_block block);
/* BLOCKS write no memory, and are entered only by ENTRY and left only by EXIT, neither of which
   leads to a PHI.  Moves them to the end of LOOP's preheader.  Dominators and loops stay valid. */
void ir_move_before_loop(ir_loop loop, const ir_block_list *blocks, ir_edge entry, ir_edge exit);

#endif
