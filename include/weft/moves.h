/* SPDX-License-Identifier: GPL-3.0-or-later */
/* For moving a statement through PHIs, or into one with its likes. */
#ifndef WEFT_MOVES_H
#define WEFT_MOVES_H

#include "weft/simplify.h"

/* A draft is a changed copy of a statement that is in no block.  It can be compared and asked
   what it computes, and ir_copy_stmt makes it real. */

/* Replaces all the names at once.  Null if a value cannot stand where its name does. */
ir_stmt ir_draft(ir_stmt stmt, const struct ir_substitution *substitutions, int count);
ir_stmt ir_draft_store(ir_stmt store, ir_value stored);

/* Whether two assignments or calls are the same but for the name of the result. */
bool ir_stmts_match(ir_stmt a, ir_stmt b);
/* Makes STMT fit to stand for others that matched it, whatever their operands pointed to. */
void ir_generalize_stmt(ir_stmt stmt);
/* A new pointer NAME may point to whatever MODEL may. */
void ir_inherit_targets(ir_value name, ir_value model);

/* A new block through which EDGES now reach their common target, which heads no loop.  Each is the
   only way out of its source.  Dominators are forgotten. */
ir_block ir_join_edges(const ir_edge_list *edges);

#endif
