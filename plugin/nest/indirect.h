/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one rewrite of the nest family that works on GIMPLE directly. */
#ifndef WEFT_NEST_INDIRECT_H
#define WEFT_NEST_INDIRECT_H

#include "weft/pass.h"

/* Returns whether the function changed. */
bool prefetch_indirect(struct pass_context *pass);

#endif
