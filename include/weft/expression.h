/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What statements compute and write, in a form that can be hashed and compared. */
#ifndef WEFT_EXPRESSION_H
#define WEFT_EXPRESSION_H

#include "weft/edit.h"

enum { IR_MAX_EXPRESSION_OPERANDS = 9 };

/* An operator and its operands.

   That of a load is a place: SIZE bits at OFFSET bits from the first operand, which is a pointer or
   an object.  Pairs of an index and its stride follow.  Alias sets and alignment are no part of it,
   so the same bits spelled in two ways are one place. */
struct ir_expression {
    int code;
    ir_type type;
    ir_value detail;
    int64_t offset, size;
    int count;
    ir_value operands[IR_MAX_EXPRESSION_OPERANDS];
    ir_value memory; /* the state of memory that it reads, or null */
};

/* For an operation, an address, a load, or a const or pure call, that defines a name.  False for
   PHIs and copies, and if doing the same again might give another result. */
bool ir_stmt_expression(ir_stmt stmt, struct ir_expression *expression);
/* After a change of operands: orders those that commute, and adds constants to the offset. */
void ir_expression_normalize(struct ir_expression *expression);
unsigned ir_expression_hash(const struct ir_expression *expression);
bool ir_expressions_match(const struct ir_expression *a, const struct ir_expression *b);
/* Whether they are one name, one object, or equal constants of one type. */
bool ir_operands_match(ir_value a, ir_value b);
bool ir_expression_is_place(const struct ir_expression *expression);
/* The name or constant that STMT copies, or null. */
ir_value ir_copy_source(ir_stmt stmt);
/* If the name POINTER is defined as another pointer plus a constant: that pointer, and the bits. */
ir_value ir_pointer_origin(ir_value pointer, int64_t *offset);

/* The contents of places */

/* What PLACE holds if it is part of a constant object, or null. */
ir_value ir_place_constant(const struct ir_expression *place);

enum ir_write_kind { IR_WRITES_UNKNOWN, IR_WRITES_VALUE, IR_WRITES_ZEROS, IR_WRITES_COPY };

struct ir_write {
    enum ir_write_kind kind;
    struct ir_expression place;
    ir_value value;
    struct ir_expression source; /* of a copy */
};

/* For an assignment, memset, memcpy or memmove that writes one place of known size and no other. */
bool ir_stmt_write(ir_stmt stmt, struct ir_write *write);
/* What a load of PART sees after WRITE, whose place contains PART, if that is a constant. */
ir_value ir_written_constant(const struct ir_write *write, const struct ir_expression *part);

#endif
