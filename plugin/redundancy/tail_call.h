/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What happens between a recursive call and the return. */
#ifndef WEFT_REDUNDANCY_TAIL_CALL_H
#define WEFT_REDUNDANCY_TAIL_CALL_H

#include "weft/jumps.h"
#include "weft/pass.h"

/* An operation on the call's result. */
struct tail_step {
    enum ir_operation operation;
    ir_value operand; /* null for a negation */
    bool result_is_second;
};

struct tail_call {
    ir_stmt call;
    VEC(struct tail_step) steps;
    /* What the steps have in common; IR_ADD stands for sums and products.  Unknown if none. */
    enum ir_operation family;
    ir_stmt_list early; /* do not need the result, and can run before the call */
    const char *obstacle;
};

/* If IS_HARMLESS, the call is known to return, and to write nothing. */
struct tail_call tail_call_follow(struct pass_context *context, ir_stmt call, bool is_harmless);

#endif
