/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Carrying out the plan. */
#ifndef WEFT_FLOW_REWRITE_H
#define WEFT_FLOW_REWRITE_H

#include "equations.h"

/* SOLUTION has been applied to the plan, or is empty. */
void flow_rewrite(struct flow *flow, const struct solution *solution);

#endif
