/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Open addressing with linear probing, at most half full. */
#include "weft/pointer_map.h"

#include <stdint.h>

struct pointer_map_slot {
    const void *key;
    void *value;
};

static struct pointer_map_slot *find_slot(const struct pointer_map *map, const void *key)
{
    const uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    size_t at = (size_t)(((uintptr_t)key * golden_ratio) >> 32);
    for (;; at++) {
        struct pointer_map_slot *slot = &map->slots[at & (map->capacity - 1)];
        if (!slot->key || slot->key == key)
            return slot;
    }
}

static void grow(struct arena *arena, struct pointer_map *map)
{
    struct pointer_map old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : 32;
    map->slots = arena_array(arena, struct pointer_map_slot, map->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].key)
            *find_slot(map, old.slots[i].key) = old.slots[i];
}

void *pointer_map_get(const struct pointer_map *map, const void *key)
{
    return map->capacity ? find_slot(map, key)->value : NULL;
}

void pointer_map_put(struct arena *arena, struct pointer_map *map, const void *key, void *value)
{
    if (2 * (map->count + 1) > map->capacity)
        grow(arena, map);
    struct pointer_map_slot *slot = find_slot(map, key);
    map->count += !slot->key;
    *slot = (struct pointer_map_slot){key, value};
}
