/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The values that a function's loops would gain from knowing. */
#ifndef WEFT_PROGRAM_INTERESTS_H
#define WEFT_PROGRAM_INTERESTS_H

#include "constants.h"

enum interest_kind {
    INTEREST_STRIDE,
    INTEREST_TRIPS,
    INTEREST_FLAG,
    INTEREST_DIVISOR,
    INTEREST_TARGET
};

struct interest {
    enum interest_kind kind;
    ir_value value;
    ir_value start; /* of the counter, for a number of trips */
    uint64_t parameters;
};
typedef VEC(struct interest) interest_list;

/* Those of PART, the current function, that depend on its parameters. */
interest_list interests_find(struct program *program, ir_function part,
                             const struct survey *survey);
/* What INTEREST comes to in ACTIVATION, such as "a small stride"; null if that gains nothing. */
const char *interest_gain(const struct activation *activation, const struct interest *interest);

#endif
