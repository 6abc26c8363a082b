/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Division by a value that is known only at run time, as multiplication by its reciprocal.

   The recipes are written for an abstract machine, so that the very steps that a pass emits can be
   carried out on numbers of any width. */
#ifndef WEFT_RECIPROCAL_H
#define WEFT_RECIPROCAL_H

#include <stdbool.h>
#include <stdint.h>

/* A number, or whatever stands for one in the code being built. */
union word {
    uint64_t number;
    void *handle;
};

/* Words are unsigned, and wrap.  No count of a shift reaches the width. */
enum word_operation {
    WORD_ADD,
    WORD_SUBTRACT,
    WORD_MULTIPLY,
    WORD_DIVIDE,
    WORD_AND,
    WORD_OR,
    WORD_XOR,
    WORD_MIN,
    WORD_SHIFT_LEFT,
    WORD_SHIFT_RIGHT,
    WORD_SIGNED_SHIFT_RIGHT,
    WORD_HIGH_PRODUCT,
    WORD_SIGNED_HIGH_PRODUCT,
    WORD_AT_LEAST, /* one or zero */
    WORD_LOG2,     /* of A alone, which is not zero, rounded down */
    WORD_FRACTION  /* the low word of A * 2^bits / B */
};

struct word_machine {
    int bits;
    bool has_fractions; /* WORD_LOG2 and WORD_FRACTION */
    union word (*constant)(const struct word_machine *machine, int64_t value);
    union word (*operate)(const struct word_machine *machine, enum word_operation operation,
                          union word a, union word b);
};

struct reciprocal {
    bool is_signed;
    union word divisor, magnitude, sign, multiplier, first_shift, last_shift;
};

struct word_division {
    union word quotient, remainder;
};

/* DIVISOR is not zero. */
struct reciprocal reciprocal_prepare(const struct word_machine *machine, union word divisor,
                                     bool is_signed);
/* Rounds toward zero.  The least integer divided by -1 wraps. */
struct word_division reciprocal_divide(const struct word_machine *machine,
                                       const struct reciprocal *reciprocal, union word dividend);
/* The same division, rounded down. */
struct word_division reciprocal_round_down(const struct word_machine *machine,
                                           const struct reciprocal *reciprocal,
                                           struct word_division truncated);

#endif
