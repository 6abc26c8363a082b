/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arithmetic on integers of which only some bits are known. */
#ifndef WEFT_REDUNDANCY_KNOWN_BITS_H
#define WEFT_REDUNDANCY_KNOWN_BITS_H

#include "weft/bits.h"

#define NO_KNOWN_BITS ((struct ir_bits){0, UINT64_MAX})

/* BITS cut to the precision of TYPE, and extended again. */
struct ir_bits bits_in_type(struct ir_bits bits, ir_type type);
/* What holds of a value that is A or B. */
struct ir_bits bits_of_either(struct ir_bits a, struct ir_bits b);
/* What holds of a value that is both. */
struct ir_bits bits_of_both(struct ir_bits a, struct ir_bits b);
/* A unary operation ignores B.  TYPE is that of A. */
struct ir_bits bits_of_operation(enum ir_operation operation, ir_type type, struct ir_bits a,
                                 struct ir_bits b);

#endif
