/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The lattice of sccp, and what each statement makes of it. */
#ifndef WEFT_REDUNDANCY_CONSTANTS_H
#define WEFT_REDUNDANCY_CONSTANTS_H

#include "weft/bits.h"
#include "weft/pass.h"
#include "weft/simplify.h"

/* A value that is a constant along each edge into MERGE, though not the same along all. */
struct cases {
    ir_block merge;
    ir_value *constants; /* by predecessor; null for an edge that is not taken */
};

enum cell_state {
    CELL_UNSEEN,    /* its definition has not been reached, or it has none */
    CELL_UNDEFINED, /* a PHI of uninitialized variables: any constant will do */
    CELL_DEFINED
};

/* What is known of a name.  From the top down: a constant, cases, some bits, nothing. */
struct cell {
    enum cell_state state;
    ir_value constant;
    const struct cases *cases;
    struct ir_bits bits;
    bool was_identity; /* it has been seen to equal one of its operands */
    int descents;      /* how often bits have been lost */
};

struct constant_block {
    bool is_reached, is_visited;
    ir_edge taken; /* once visited, the only way out; null if there are more */
};

struct constants {
    struct arena *arena;
    long max_cases;
    struct cell *cells;            /* by name */
    struct constant_block *blocks; /* by block number */
};

static inline struct cell *cell_of(const struct constants *constants, ir_value name)
{
    return &constants->cells[ir_name_number(name)];
}

static inline struct constant_block *constant_block(const struct constants *constants,
                                                    ir_block block)
{
    return &constants->blocks[ir_block_number(block)];
}

bool constants_take(const struct constants *constants, ir_edge edge);
/* Evaluates the definition of NAME, and lowers its cell.  Returns whether its users may care. */
bool constants_update(struct constants *constants, ir_value name);
/* The constant or operand that STMT comes to, or null. */
ir_value constants_simplify(const struct constants *constants, ir_stmt stmt);
/* The edge that the statement LAST always takes, or null. */
ir_edge constants_decide(const struct constants *constants, ir_stmt last);

#endif
