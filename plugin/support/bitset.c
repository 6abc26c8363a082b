/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bit sets, a word at a time. */
#include "weft/bitset.h"

struct bitset bitset_create(struct arena *arena, int capacity)
{
    int word_count = (capacity + BITSET_WORD_BITS - 1) / BITSET_WORD_BITS;
    return (struct bitset){arena_array(arena, uint64_t, word_count), word_count};
}

struct bitset *bitset_create_many(struct arena *arena, int count, int capacity)
{
    struct bitset *sets = arena_array(arena, struct bitset, count);
    for (int i = 0; i < count; i++)
        sets[i] = bitset_create(arena, capacity);
    return sets;
}

void bitset_complement(struct bitset set)
{
    for (int i = 0; i < set.word_count; i++)
        set.words[i] = ~set.words[i];
}

void bitset_unite(struct bitset set, struct bitset other)
{
    for (int i = 0; i < set.word_count; i++)
        set.words[i] |= other.words[i];
}

void bitset_subtract(struct bitset set, struct bitset other)
{
    for (int i = 0; i < set.word_count; i++)
        set.words[i] &= ~other.words[i];
}

int bitset_next(struct bitset set, int from)
{
    uint64_t wanted = UINT64_MAX << (from % BITSET_WORD_BITS);
    for (int i = from / BITSET_WORD_BITS; i < set.word_count; i++, wanted = UINT64_MAX)
        if (set.words[i] & wanted)
            return i * BITSET_WORD_BITS + __builtin_ctzll(set.words[i] & wanted);
    return -1;
}
