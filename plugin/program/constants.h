/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Jump functions: the arguments of a call, and the result of a function, in terms of the
   parameters.  They are kept as the SSA form that computes them, and evaluated on demand. */
#ifndef WEFT_PROGRAM_CONSTANTS_H
#define WEFT_PROGRAM_CONSTANTS_H

#include "program.h"
#include "survey.h"

struct constants {
    uint64_t known; /* one bit for each parameter */
    ir_value values[MAX_SURVEYED_PARAMETERS];
};

/* One call of PART, which is the current function. */
struct activation {
    struct program *program;
    ir_function part;
    const struct constants *parameters;
};

/* The constant that VALUE has there, or null. */
ir_value constant_value(const struct activation *activation, ir_value value);
/* Those arguments of CALL, among the WANTED, that are constant there. */
struct constants constant_arguments(const struct activation *activation, ir_stmt call,
                                    uint64_t wanted);

#endif
