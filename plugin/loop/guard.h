/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rewrites that promote and checks make on the strength of a forecast. */
#ifndef WEFT_LOOP_GUARD_H
#define WEFT_LOOP_GUARD_H

#include "forecast.h"
#include "weft/arithmetic.h"

/* guard_tests.c */

/* The forecast's tests, with neighbouring ones merged. */
step_list guard_tests(const struct forecast *forecast);

/* guard_gain.c */

/* Judges a guard that saves SAVED instructions in the average iteration, and makes it fail where
   there are too few to pay for it.  Returns why there is to be no guard, or null. */
const char *guard_finish(struct forecast *forecast, double saved, bool is_sure_gain);

/* guard_dump.c */

void guard_dump(const struct forecast *forecast, const step_list *tests, FILE *dump);

/* guard.c */

struct guard {
    struct forecast *forecast;
    struct ir_builder builder; /* after the tests, and before the loop */
    struct pointer_map copies;
    ir_value *unknowns;
};

/* Afterward the loop runs, without its detours, if the tests pass; otherwise a copy of it does. The
   caller edits the loop and then calls ir_loops_refresh. */
struct guard guard_begin(struct forecast *forecast);
/* INVARIANT, computed before the loop. */
ir_value guard_value(struct guard *guard, ir_value invariant);
/* A polynomial in fixed unknowns, likewise, as an offset. */
ir_value guard_polynomial(struct guard *guard, polynomial value);

/* prologue.c */

/* Afterward the loop is entered only when a copy of BLOCK has run in the iteration before. */
void prologue_add(const struct outline *outline, ir_block block);

/* widen.c */

struct widening {
    ir_stmt stmt;
    polynomial value;
};

typedef VEC(struct widening) widening_list;

/* These come before and after guard_begin. */
widening_list widen_find(struct forecast *forecast);
void widen_apply(struct guard *guard, const widening_list *widenings);

#endif
