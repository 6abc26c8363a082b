/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Any GIMPLE in SSA form, whatever it computes: its uses and effects, and edits in place. */
#ifndef WEFT_EDIT_H
#define WEFT_EDIT_H

#include "weft/build.h"

typedef VEC(ir_block) ir_block_list;
typedef VEC(ir_edge) ir_edge_list;
typedef VEC(ir_stmt) ir_stmt_list;
typedef VEC(ir_value) ir_value_list;

/* The function */

/* Neither holds statements. */
ir_block ir_entry_block(void);
ir_block ir_exit_block(void);
/* Above every ir_block_number. */
int ir_block_limit(void);
/* The reachable blocks that hold statements, in reverse postorder. */
ir_block_list ir_function_blocks(struct arena *arena);
ir_location ir_function_location(void);

/* Makes ir_block_dominates valid, until an edit that says otherwise. */
void ir_compute_dominators(void);
/* Call before adding, removing or redirecting edges, or they must be kept right by hand. */
void ir_forget_dominators(void);

/* How often BLOCK is expected to run for each call of the function. */
double ir_block_frequency(ir_block block);
double ir_edge_probability(ir_edge edge);

/* Names.  Memory has SSA names too, one for each of its states. */

/* Negative if VALUE is no SSA name, and otherwise below ir_name_limit. */
int ir_name_number(ir_value value);
int ir_name_limit(void);
/* Once for each use, without debug statements. */
ir_stmt_list ir_name_users(struct arena *arena, ir_value name);
/* Debug statements do not count.  Null unless there is just one use. */
ir_stmt ir_name_only_user(ir_value name);
bool ir_name_is_unused(ir_value name);

/* Statements */

/* The names that STMT, which may be a PHI, reads or defines, without those of memory. */
ir_value_list ir_stmt_uses(struct arena *arena, ir_stmt stmt);
ir_value_list ir_stmt_definitions(struct arena *arena, ir_stmt stmt);
/* The states of memory that STMT reads and makes, or null. */
ir_value ir_stmt_memory_use(ir_stmt stmt);
ir_value ir_stmt_memory_definition(ir_stmt stmt);
ir_stmt ir_memory_phi(ir_block block);
/* Whether it is volatile, or a call that is neither const nor pure or that may not return. */
bool ir_stmt_has_side_effects(ir_stmt stmt);
/* Whether control may stop at STMT, or the outside world see it run. */
bool ir_stmt_is_barrier(ir_stmt stmt);
/* Whether it may trap or raise an exception flag where it stands, or anywhere else. */
bool ir_stmt_may_trap(ir_stmt stmt);
/* Whether -frounding-math is given, and the result of STMT may depend on the mode. */
bool ir_stmt_depends_on_rounding(ir_stmt stmt);
/* Whether it chooses the next block: a branch, or a statement with exception or abnormal edges. */
bool ir_stmt_ends_block(ir_stmt stmt);
/* Roughly, in instructions. */
int ir_stmt_size(ir_stmt stmt);
int ir_block_size(ir_block block);
bool ir_block_can_be_copied(ir_block block);
/* STMT as GCC's dumps show it. */
const char *ir_stmt_text(struct arena *arena, ir_stmt stmt);

/* Edits.  ir_finish_edits follows the last. */

/* Repairs SSA form and the loop tree, and removes dead exception edges and unreachable blocks.
   Variables of ir_new_variable get their SSA names here. */
void ir_finish_edits(void);

/* Builders of straight-line code.  The end of a block is before the statement that ends it. */
struct ir_builder ir_builder_before(ir_stmt stmt);
struct ir_builder ir_builder_at_start(ir_block block);
struct ir_builder ir_builder_at_end(ir_block block);

/* Whether VALUE may stand for NAME, as far as types and abnormal edges are concerned. */
bool ir_can_replace(ir_value name, ir_value value);
/* Folds the users in place, which may replace them by other statements.  Edges stay. */
void ir_replace_uses(ir_value name, ir_value value);
/* In STMT alone, which is not folded.  VALUE is a name. */
void ir_replace_operand(ir_stmt stmt, ir_value name, ir_value value);
/* Makes a statement with a result just copy VALUE. */
void ir_set_to_copy(ir_stmt stmt, ir_value value);
/* Removes a statement or PHI whose results only debug statements use. */
void ir_remove_stmt(ir_stmt stmt);
/* Moves a statement that does not write memory. */
void ir_move_stmt(struct ir_builder *builder, ir_stmt stmt);
/* A copy with the same operands and new results. */
ir_stmt ir_copy_stmt(struct ir_builder *builder, ir_stmt stmt);
/* For an operation or load that now runs where it did not: its arithmetic wraps, and what was
   known of its result is forgotten.  STMT may be replaced, but its result stays. */
void ir_make_speculative(ir_stmt stmt);
/* Forgets the range and alignment that held for NAME where it was defined. */
void ir_forget_flow_facts(ir_value name);

/* The handle of a PHI goes stale when its block gains an edge; that of its result does not. */
ir_stmt ir_new_phi(ir_block block, ir_type type);
void ir_set_phi_argument(ir_stmt phi, ir_edge edge, ir_value value);

/* A new, empty block on EDGE, which must not be special.  Dominators and loops stay valid. */
ir_block ir_split_edge(ir_edge edge);
/* Makes the branch or switch at the source of TAKEN go that way always.  The other edges stay until
   ir_finish_edits. */
void ir_decide_branch(ir_edge taken);
/* Gives BRANCH another comparison. */
void ir_set_condition(ir_stmt branch, const struct ir_computation *comparison);

#endif
