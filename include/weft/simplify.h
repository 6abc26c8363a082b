/* SPDX-License-Identifier: GPL-3.0-or-later */
/* GCC's folder: what a statement comes to when its operands are known, and putting values in the
   place of names. */
#ifndef WEFT_SIMPLIFY_H
#define WEFT_SIMPLIFY_H

#include "weft/edit.h"

struct ir_valuation {
    /* A constant, or a name that is available at the statement: NAME itself if nothing is known.
       It must not use the folder. */
    ir_value (*value_of)(ir_value name, void *data);
    void *data;
    /* Whether the folder may look at the definitions of the operands too. */
    bool follows_definitions;
};

/* The constant or name that the result of STMT, which is no PHI, equals; or null. */
ir_value ir_simplify(ir_stmt stmt, const struct ir_valuation *valuation);
/* The edge that a branch or switch takes.  Null if that is open, or STMT is neither. */
ir_edge ir_taken_edge(ir_stmt stmt, const struct ir_valuation *valuation);

/* The blocks in a reverse postorder that keeps each cycle together. */
ir_block_list ir_blocks_by_cycles(struct arena *arena);

/* Whether NAME is the PHI at a loop's exit, while GCC's loop optimizer needs those. */
bool ir_name_closes_loop(ir_value name);
/* Gives SSA names to the variables whose address is no longer taken. */
void ir_promote_variables(void);

struct ir_substitution {
    ir_value name, value;
};
typedef VEC(struct ir_substitution) ir_substitution_list;

/* Replaces each name, removes its definition unless that has other effects, and folds its users.
   No name may be among the values. */
void ir_substitute(struct arena *arena, const ir_substitution_list *substitutions);

/* ir_finish_edits, and what GCC's loop passes need if they come next. */
void ir_finish_simplifying(void);

#endif
