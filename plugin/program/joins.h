/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The loops whose nests go on in the functions that they call.  inline, embed and extract are three
   ways of joining such a nest. */
#ifndef WEFT_PROGRAM_JOINS_H
#define WEFT_PROGRAM_JOINS_H

#include "summary.h"

struct join {
    ir_loop loop;
    struct summary summary; /* of its calls, only those that can be inlined */
    int growth;             /* the size of their callees */
};
typedef VEC(struct join) join_list;

bool joins_suit_arc(struct program *program, const struct ir_arc *arc);
/* The outermost loops of PART, the current function, that the program's pass can join and that
   ACCEPTS agrees to. */
join_list joins_find(struct program *program, ir_function part,
                     bool (*accepts)(struct program *program, const struct join *join));

/* Rewrites each such loop of the owner once, looking afresh after each.  False if there is none. */
bool joins_rewrite_each(struct program *program,
                        bool (*accepts)(struct program *program, const struct join *join),
                        void (*rewrite)(struct program *program, const struct join *join));

/* Whether the owner may grow by SIZE; if not, a remark says so. */
bool joins_fit_owner(struct program *program, const struct join *join, int size);
/* Inlines the calls in the loop around ANCHOR, or if that is null in the whole owner, and then
   those that come with them. */
void joins_inline_all(struct program *program, ir_stmt anchor);
/* Counts the callees' size against the budget, and adds the calls of JOIN to CALLS. */
void joins_take_calls(struct program *program, const struct join *join, ir_stmt_list *calls);

#endif
