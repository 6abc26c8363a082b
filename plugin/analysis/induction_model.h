/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the files behind weft/induction.h share: a loop's body as a DAG. */
#ifndef WEFT_INDUCTION_MODEL_H
#define WEFT_INDUCTION_MODEL_H

#include "weft/induction.h"
#include "weft/pointer_map.h"

/* The label of an operation's node.  The DAG does not tell signed from unsigned, so this does. */
struct signature {
    struct dag_operator base;
    enum ir_operation operation;
    int count;
    ir_type result, operands[IR_MAX_OPERANDS];
};

/* A variable of the DAG: a PHI of the header, converted to a width. */
struct loop_variable {
    ir_stmt phi;
    int bits;
};

/* Integers of 8, 16, 32 and 64 bits, and all other values. */
enum { WIDTH_CLASSES = 5 };

struct induction {
    struct arena *arena;
    ir_loop loop;
    struct dag *dag;
    struct dag_loop closed;
    VEC(struct loop_variable) variables;
    ir_value_list names; /* those that the loop itself defines */
    uint64_t observed;   /* the variables that something other than their own update reads */

    struct pointer_map nodes[WIDTH_CLASSES];
    VEC(struct signature *) signatures;
    int depth;
};

/* The width of VALUE if the DAG does arithmetic on it, and otherwise zero. */
int induction_width(ir_value value);
/* False for a name that the analysis has not seen. */
bool induction_progression(struct induction *induction, ir_value value,
                           struct dag_progression *progression);
enum dag_role induction_role(struct induction *induction, int variable);

#endif
