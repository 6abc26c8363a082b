/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the methods of value numbering share. */
#ifndef WEFT_REDUNDANCY_NUMBERING_H
#define WEFT_REDUNDANCY_NUMBERING_H

#include "block_order.h"
#include "expression_table.h"
#include "values.h"
#include "weft/accesses.h"

/* In the order of the words of `gvn-method=`. */
enum numbering_method { NUMBER_BY_DOMINATORS, NUMBER_BY_PARTITION, NUMBER_BY_CYCLES };

struct numbered_block {
    bool is_reached;
    ir_edge taken; /* the only way out; null if there are more */
    int visit;     /* tells each numbering of the block from the others */
};

struct values {
    struct pass_context *context;
    struct arena *arena;
    enum numbering_method method;
    struct block_order order;
    /* The position of the block in hand.  Nothing is known yet of those that follow it. */
    int current;
    struct numbered_block *blocks; /* by block number */
    int name_limit;
    ir_value *numbers; /* by name; null for a name that is its own number */
    struct expression_table known;

    /* For the searches among the states of memory. */
    int *searched, search;
    ir_value_list pending;
};

static inline struct numbered_block *numbered_block(const struct values *values, ir_block block)
{
    return &values->blocks[ir_block_number(block)];
}

/* Whether EDGE, whose source has been numbered, may be taken. */
bool numbering_takes(const struct values *values, ir_edge edge);
void numbering_set(struct values *values, ir_value name, ir_value number);
/* The number that was recorded for KEY, if it still holds and is in scope; or null. */
ir_value numbering_look_up(const struct values *values, const struct ir_expression *key);
void numbering_record(struct values *values, const struct ir_expression *key, ir_value number);

/* The number of KEY, which reads memory as READ does, if a store or an earlier read tells it.
   Otherwise null, and KEY is left with the earliest place and state known to hold the same. */
ir_value number_from_memory(struct values *values, struct ir_expression *key,
                            struct ir_footprint *read);

void number_by_hashing(struct values *values);
void number_by_partition(struct values *values);

#endif
