/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the arms of branches lead. */
#ifndef WEFT_REDUNDANCY_ARMS_H
#define WEFT_REDUNDANCY_ARMS_H

#include "weft/edit.h"

/* The last edge of the chain of empty blocks that only EDGE leads into. */
ir_edge arm_end(ir_edge edge);
/* Whether two edges lead to the same block with the same state of memory. */
bool arms_meet(ir_edge a, ir_edge b);
/* For arms that meet: the first PHI from PHI on that they give different values, or null. */
ir_stmt arms_difference(ir_edge a, ir_edge b, ir_stmt phi);
/* Whether it makes no difference which of two edges is taken. */
bool arms_agree(ir_edge a, ir_edge b);

#endif
