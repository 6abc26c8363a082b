/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The functions that calls through pointers have turned out to name. */
#ifndef WEFT_PROGRAM_TARGETS_H
#define WEFT_PROGRAM_TARGETS_H

#include "program.h"

/* Whether TARGET is worth inlining into the owner. */
bool targets_admit(struct program *program, ir_function target);
/* Inlines the owner's calls in loops of those TARGETS that are. */
void targets_inline(struct program *program, const ir_function_list *targets);

#endif
