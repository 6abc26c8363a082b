/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the two files behind weft/partition.h share. */
#ifndef WEFT_PARTITION_STORE_H
#define WEFT_PARTITION_STORE_H

#include "weft/partition.h"
#include "weft/pointer_map.h"

struct dag {
    struct arena *arena;
    dag_ref *slots; /* a hash table, at most half full */
    int count, capacity;
};

static inline uint64_t bit_of(int variable)
{
    return (uint64_t)1 << variable;
}

/* Whether NODE is new to SEEN. */
static inline bool visit_once(struct dag *dag, struct pointer_map *seen, dag_ref node)
{
    if (pointer_map_get(seen, node))
        return false;
    pointer_map_put(dag->arena, seen, node, seen);
    return true;
}

#endif
