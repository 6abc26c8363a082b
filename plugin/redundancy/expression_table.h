/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A hash table from expressions to pointers, in an arena.  It cannot be iterated. */
#ifndef WEFT_REDUNDANCY_EXPRESSION_TABLE_H
#define WEFT_REDUNDANCY_EXPRESSION_TABLE_H

#include "weft/expression.h"

/* Empty when zeroed. */
struct expression_table {
    struct expression_entry **buckets;
    unsigned count, capacity;
};

/* Null if KEY is absent. */
void *expression_table_get(const struct expression_table *table, const struct ir_expression *key);
void expression_table_put(struct arena *arena, struct expression_table *table,
                          const struct ir_expression *key, void *value);

#endif
