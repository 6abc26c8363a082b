/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Orders in which each block follows its dominators, and every cycle has an edge that retreats. */
#ifndef WEFT_REDUNDANCY_BLOCK_ORDER_H
#define WEFT_REDUNDANCY_BLOCK_ORDER_H

#include "weft/edit.h"

struct block_order {
    ir_block_list blocks;
    int *positions; /* by block number; the entry is before the first, the exit after the last */
};

/* The blocks of each cycle are neighbours. */
struct block_order block_order_by_cycles(struct arena *arena);
/* The blocks that each one dominates follow it directly. */
struct block_order block_order_by_dominators(struct arena *arena);

static inline int block_position(const struct block_order *order, ir_block block)
{
    return order->positions[ir_block_number(block)];
}

static inline bool edge_retreats(const struct block_order *order, ir_edge edge)
{
    return block_position(order, ir_edge_source(edge)) >=
           block_position(order, ir_edge_target(edge));
}

/* That of the entry for constants and incoming values. */
int definition_position(const struct block_order *order, ir_value value);

#endif
