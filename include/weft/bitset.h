/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets of small numbers, of a fixed capacity, in an arena.  A copy of the struct is the same set.
   The operands of an operation have the same capacity. */
#ifndef WEFT_BITSET_H
#define WEFT_BITSET_H

#include <stdbool.h>
#include <stdint.h>

#include "weft/arena.h"

enum { BITSET_WORD_BITS = 64 };

struct bitset {
    uint64_t *words;
    int word_count;
};

/* Empty, with room for the numbers below CAPACITY. */
struct bitset bitset_create(struct arena *arena, int capacity);
struct bitset *bitset_create_many(struct arena *arena, int count, int capacity);

static inline bool bitset_has(struct bitset set, int member)
{
    return set.words[member / BITSET_WORD_BITS] >> (member % BITSET_WORD_BITS) & 1;
}

static inline void bitset_add(struct bitset set, int member)
{
    set.words[member / BITSET_WORD_BITS] |= UINT64_C(1) << (member % BITSET_WORD_BITS);
}

static inline void bitset_remove(struct bitset set, int member)
{
    set.words[member / BITSET_WORD_BITS] &= ~(UINT64_C(1) << (member % BITSET_WORD_BITS));
}

/* Each of these changes SET.  A complement may hold numbers beyond the capacity. */
void bitset_complement(struct bitset set);
void bitset_unite(struct bitset set, struct bitset other);
void bitset_subtract(struct bitset set, struct bitset other);

/* The least member that is at least FROM, or -1. */
int bitset_next(struct bitset set, int from);

#define bitset_each(member, set)                                                                   \
    for (int member = bitset_next(set, 0); (member) >= 0; (member) = bitset_next(set, (member) + 1))

#endif
