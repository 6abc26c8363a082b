/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What GCC knows of the single bits of integers and pointers. */
#ifndef WEFT_BITS_H
#define WEFT_BITS_H

#include "weft/ir.h"

/* Of an integer or pointer, extended to 64 bits as its type says.  VALUE is zero where UNKNOWN is
   set. */
struct ir_bits {
    uint64_t value, unknown;
};

bool ir_type_has_bits(ir_type type);
/* The bits of a constant, the alignment of an address, or what has been recorded for a name. */
struct ir_bits ir_value_bits(ir_value value);
/* What a call promises of the alignment of its result. */
struct ir_bits ir_call_bits(ir_stmt call);
/* For later passes: the alignment of a pointer, or the zero bits of an integer. */
void ir_record_bits(ir_value name, struct ir_bits bits);

#endif
