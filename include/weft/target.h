/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the current function's target and options say about the machine. */
#ifndef WEFT_TARGET_H
#define WEFT_TARGET_H

#include "weft/ir.h"

int target_l1_kib(void);
int target_l2_kib(void);
int target_line_bytes(void);
int target_pointer_bits(void);
/* Whether new calls of malloc and memcpy are welcome.  They are not in freestanding code, nor
   inside those very functions. */
bool target_is_hosted(void);
bool target_can_prefetch(void);
/* Whether GCC's own vectorizer will take loops whose trip counts it does not know. */
bool target_vectorizes_loops(void);

/* The lanes of the preferred vector of ELEMENT; 1 if there is none. */
int target_lanes(ir_type element);
/* The registers that can hold a TYPE, or a vector of LANES of them. */
int target_register_count(ir_type type, int lanes);

/* Whether vectors of LANES elements exist, and which operations on them are machine
   instructions.  TYPE is that of the operands; for IR_SELECT, of the values chosen from. */
bool target_has_vector(ir_type type, int lanes);
bool target_has_vector_operation(enum ir_operation operation, ir_type type, int lanes);
/* Whether one instruction doubles the width of each of so many integers. */
bool target_widens_lanes(ir_type type, int lanes);
bool target_has_vector_call(ir_stmt call, int lanes);
/* Whether a mask is a row of bits, which suits lanes of any width, and not a vector. */
bool target_has_mask_registers(ir_type type, int lanes);
bool target_has_masked_store(ir_type type, int lanes);
/* Whether such a store is so slow that GCC's vectorizer jumps over it when no lane is on. */
bool target_skips_empty_stores(ir_type type, int lanes);
bool target_has_masked_load(ir_type type, int lanes);

bool target_counts_leading_zeros(ir_type type);
/* Of a multiplication or a division, in the time of an addition. */
int target_latency(enum ir_operation operation, ir_type type);

/* The bytes that the start of a hot loop is aligned to. */
int target_loop_alignment(void);
/* For the rest of this function, unless the user has chosen an alignment. */
void target_align_loops(int bytes);

#endif
