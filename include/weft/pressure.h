/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Register pressure: how many values a loop needs at once. */
#ifndef WEFT_PRESSURE_H
#define WEFT_PRESSURE_H

#include "weft/liveness.h"

enum register_class { REGISTERS_GENERAL, REGISTERS_REAL, REGISTER_CLASS_COUNT };

struct pressure {
    int live[REGISTER_CLASS_COUNT];
};

/* Vectors count as reals. */
enum register_class register_class_of(ir_value name);
/* How many of the class the target has. */
int register_class_size(enum register_class class_);

/* The pressure in each loop's own blocks, by ir_loop_number.  A value that only passes through them
   does not count, since it can wait in memory.  Null if the function is too large for liveness. */
struct pressure *pressure_of_loops(struct pass_context *context);

#endif
