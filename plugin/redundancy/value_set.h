/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The values of an integer for which a test holds.  They are bit patterns, so a change of sign
   leaves a set alone and adding a constant rotates it. */
#ifndef WEFT_REDUNDANCY_VALUE_SET_H
#define WEFT_REDUNDANCY_VALUE_SET_H

#include "weft/ir.h"

struct span {
    uint64_t low, high;
};

struct value_set {
    uint64_t last;          /* all ones, in the integer's precision */
    VEC(struct span) spans; /* ascending, with gaps between them */
};

/* Holds if SUBJECT is in SET. */
struct value_test {
    ir_value subject;
    struct value_set set;
};

/* Whether sets can describe values of TYPE. */
bool value_set_suits(ir_type type);
/* From LOW up to HIGH, which may lie beyond the point where TYPE wraps around. */
struct value_set value_set_between(struct arena *arena, ir_type type, uint64_t low, uint64_t high);
struct value_set value_set_complement(struct arena *arena, struct value_set set);
struct value_set value_set_intersect(struct arena *arena, struct value_set a, struct value_set b);
struct value_set value_set_unite(struct arena *arena, struct value_set a, struct value_set b);
bool value_set_contains(struct value_set set, uint64_t value);

/* False unless COMPARISON is one with an integer constant. */
bool value_test_of(struct arena *arena, const struct ir_computation *comparison,
                   struct value_test *test);
/* If the subject is a copy, an extension or a constant offset of another value, makes TEST the
   same test of that one. */
bool value_test_unwrap(struct arena *arena, struct value_test *test);

#endif
