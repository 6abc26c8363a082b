/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Describing memory as places, for the parts of the bridge that implement weft/expression.h. */
#ifndef WEFT_GCC_PLACE_H
#define WEFT_GCC_PLACE_H

#include "list.h"
#include "operands.h"

extern "C" {
#include "weft/expression.h"
}

bool describe_place(ir_expression *place, tree reference);
bool describe_bytes(ir_expression *place, tree pointer, tree bytes);

#endif
