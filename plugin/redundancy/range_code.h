/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cheapest code that tests whether an integer is in a set. */
#ifndef WEFT_REDUNDANCY_RANGE_CODE_H
#define WEFT_REDUNDANCY_RANGE_CODE_H

#include "value_set.h"
#include "weft/build.h"

/* In operations. */
int range_code_cost(struct arena *arena, const struct value_test *test);
ir_value range_code_emit(struct arena *arena, struct ir_builder *builder,
                         const struct value_test *test);

#endif
