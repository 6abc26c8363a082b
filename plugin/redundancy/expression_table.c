/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Chained buckets, doubled when there are as many entries. */
#include "expression_table.h"

enum { FIRST_CAPACITY = 64 };

struct expression_entry {
    struct expression_entry *next;
    unsigned hash;
    void *value;
    struct ir_expression key;
};

static struct expression_entry *find(const struct expression_table *table,
                                     const struct ir_expression *key, unsigned hash)
{
    if (table->capacity == 0)
        return NULL;
    struct expression_entry *entry = table->buckets[hash & (table->capacity - 1)];
    while (entry && !(entry->hash == hash && ir_expressions_match(&entry->key, key)))
        entry = entry->next;
    return entry;
}

static void link_entry(struct expression_table *table, struct expression_entry *entry)
{
    struct expression_entry **bucket = &table->buckets[entry->hash & (table->capacity - 1)];
    entry->next = *bucket;
    *bucket = entry;
}

static void grow(struct arena *arena, struct expression_table *table)
{
    struct expression_table old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    table->buckets = arena_array(arena, struct expression_entry *, table->capacity);
    for (unsigned i = 0; i < old.capacity; i++)
        for (struct expression_entry *entry = old.buckets[i], *next; entry; entry = next) {
            next = entry->next;
            link_entry(table, entry);
        }
}

void *expression_table_get(const struct expression_table *table, const struct ir_expression *key)
{
    const struct expression_entry *entry = find(table, key, ir_expression_hash(key));
    return entry ? entry->value : NULL;
}

void expression_table_put(struct arena *arena, struct expression_table *table,
                          const struct ir_expression *key, void *value)
{
    unsigned hash = ir_expression_hash(key);
    struct expression_entry *entry = find(table, key, hash);
    if (!entry) {
        if (table->count++ == table->capacity)
            grow(arena, table);
        entry = arena_new(arena, struct expression_entry);
        entry->hash = hash;
        entry->key = *key;
        link_entry(table, entry);
    }
    entry->value = value;
}
