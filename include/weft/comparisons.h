/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What taking a branch one way says about integers and pointers. */
#ifndef WEFT_COMPARISONS_H
#define WEFT_COMPARISONS_H

#include "weft/ir.h"

/* The relation is IR_LESS, IR_LESS_EQUAL or IR_NOT_EQUAL. */
struct comparison {
    ir_value left;
    enum ir_operation relation;
    ir_value right;
};

enum { MAX_COMPARISONS = 16 };

struct comparisons {
    struct comparison items[MAX_COMPARISONS];
    int count;
    bool are_sufficient; /* if they all hold, the branch does go that way */
};

/* These hold whenever control takes EDGE.  There are none unless it leaves a two-way branch. */
struct comparisons comparisons_on_edge(ir_edge edge);

/* The same, with "max(i, j) < n" as "i < n" and "j < n": GCC joins checks in this way. */
struct comparisons comparisons_of_check(ir_edge edge);

bool comparison_orders_integers(const struct comparison *comparison);
/* Whether they all do, and are sufficient. */
bool comparisons_order_integers(const struct comparisons *list);

/* The other way out of the two-way branch that EDGE leaves. */
static inline ir_edge other_edge(ir_edge edge)
{
    ir_block source = ir_edge_source(edge);
    return ir_block_successor(source, ir_block_successor(source, 0) == edge);
}

#endif
