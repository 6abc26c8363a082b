/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Value numbers.  Two names have the same number only if they hold the same value wherever both
   are available. */
#ifndef WEFT_REDUNDANCY_VALUES_H
#define WEFT_REDUNDANCY_VALUES_H

#include "weft/expression.h"
#include "weft/pass.h"

struct values;

/* By the method of `gvn-method=`.  Computes dominators, and changes nothing. */
struct values *values_number(struct pass_context *context);

/* The number of VALUE: a constant, or one name that has the number, which need not dominate VALUE.
   A name that was made later, or that is never computed, is its own number. */
ir_value values_of(const struct values *values, ir_value value);
/* ir_stmt_expression over value numbers.  The state of memory is that of STMT. */
bool values_expression(const struct values *values, ir_stmt stmt, struct ir_expression *expression);
/* Turns the operands of EXPRESSION into numbers, and normalizes it. */
void values_translate(const struct values *values, struct ir_expression *expression);

/* Replaces each name by a constant or a dominating name with its number, and decides the branches
   that the numbers decide.  The remarks are those of PASS.  VALUES cannot be used afterward. */
bool values_eliminate(struct pass_context *context, const struct values *values, enum pass_id pass);

#endif
