/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Building scalar arithmetic: short forms of ir_build_operation, and what division needs. */
#ifndef WEFT_ARITHMETIC_H
#define WEFT_ARITHMETIC_H

#include "weft/build.h"

/* The result has the type of A, unless it is that of a comparison. */
ir_value ir_build_binary(struct ir_builder *builder, enum ir_operation operation, ir_value a,
                         ir_value b);
ir_value ir_build_convert(struct ir_builder *builder, ir_type type, ir_value value);
ir_value ir_build_select(struct ir_builder *builder, ir_value condition, ir_value if_true,
                         ir_value if_false);

/* The unsigned integer type of the width of TYPE. */
ir_type ir_unsigned_type(ir_type type);
/* The largest value of an integer type of at most 64 bits. */
uint64_t ir_type_maximum(ir_type type);

/* The upper half of A * B, in a form that GCC vectorizes.  They are no wider than a pointer. */
ir_value ir_build_high_product(struct ir_builder *builder, ir_value a, ir_value b);
/* Of an unsigned VALUE that is not zero, if the target can count them. */
ir_value ir_build_leading_zeros(struct ir_builder *builder, ir_value value);

#endif
