/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A hash table from pointers to pointers, in an arena.  It cannot be iterated, so no output can
   come to depend on addresses. */
#ifndef WEFT_POINTER_MAP_H
#define WEFT_POINTER_MAP_H

#include "weft/arena.h"

/* Empty when zeroed. */
struct pointer_map {
    struct pointer_map_slot *slots;
    size_t count, capacity;
};

/* Null if KEY is absent. */
void *pointer_map_get(const struct pointer_map *map, const void *key);
void pointer_map_put(struct arena *arena, struct pointer_map *map, const void *key, void *value);

#endif
