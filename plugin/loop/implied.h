/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The part of the pass "checks" that needs no loop and no guard. */
#ifndef WEFT_LOOP_IMPLIED_H
#define WEFT_LOOP_IMPLIED_H

#include "weft/pass.h"

/* Returns whether it changed the function. */
bool implied_remove(struct pass_context *context);

#endif
