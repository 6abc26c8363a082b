/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plan for the divisions of one loop, and the parts of divmod that make it and carry it out. */
#ifndef WEFT_LOOP_DIVMOD_H
#define WEFT_LOOP_DIVMOD_H

#include "stepping.h"
#include "weft/induction.h"
#include "weft/pass.h"

/* A value that is added, or subtracted. */
struct addend {
    enum ir_operation operation;
    ir_value value;
};

/* The quotient and the remainder of a dividend that moves by an invariant step. */
struct counter {
    ir_value dividend, divisor;
    uint64_t limit;        /* the dividend must stay between zero and this */
    int64_t constant_step; /* zero if the step is no constant; then it counts as positive */

    /* The dividend is an induction variable, ... */
    struct ir_evolution evolution;
    /* ... or the sum of ADDENDS and of CYCLE, a PHI that receives the remainder. */
    ir_value cycle;
    VEC(struct addend) addends;

    /* Computed before the loop.  The first two are unsigned and of 64 bits. */
    ir_value start, stride, period;
    /* PHIs of the header. */
    ir_value quotient, remainder;
    ir_value wraps; /* the condition of the branch that a unit step takes to wrap */
};

struct division {
    ir_stmt stmt;
    struct counter *counter; /* null if a reciprocal stands for it */
    ir_type type;            /* in which it is carried out */
    ir_value divisor;        /* computed before the loop */
};

struct divmod {
    struct pass_context *context;
    struct arena *arena;
    ir_loop loop;
    ir_block_list blocks;
    struct induction *induction;
    bool is_counted;
    struct ir_trips trips; /* of one exit; others may be taken sooner */
    ir_value latches;      /* the same, computed before the loop, in 64 bits */
    bool splits;           /* into inner loops */
    VEC(struct division) divisions;
    VEC(struct counter *) counters;
    ir_loop original; /* the copy that runs if a requirement fails */
};

/* The width of the reciprocals that vectorize.  Narrower numbers are divided in it too. */
enum { LANE_BITS = 32 };

static inline bool gives_remainder(ir_stmt division)
{
    enum ir_operation operation = ir_stmt_computation(division).operation;
    return operation == IR_REMAINDER || operation == IR_FLOOR_REMAINDER;
}

static inline ir_value dividend_of(ir_stmt division)
{
    return ir_stmt_computation(division).operands[0];
}

static inline ir_value divisor_of(ir_stmt division)
{
    return ir_stmt_computation(division).operands[1];
}

static inline bool has_unit_step(const struct counter *counter)
{
    return counter->constant_step == 1 || counter->constant_step == -1;
}

static inline ir_type widest_type(void)
{
    return ir_integer_type(64, true);
}

/* divmod_find.c */

/* What VALUE is a conversion of, or VALUE itself. */
ir_value without_conversions(ir_value value);
/* The type of DIVISION, or a narrower one that holds its dividend and that vectors can multiply. */
ir_type narrowest_type(ir_stmt division);
/* Null if no counter can stand for DIVISION.  It is not yet one of the plan's. */
struct counter *find_counter(const struct divmod *plan, ir_stmt division);
/* Whether DIVISION is the remainder in "i = (i + 1) % n", wherever i is kept. */
bool steps_around_ring(struct arena *arena, ir_stmt division);

/* divmod_guard.c */

/* Sends every case that the new code does not cover to a copy of the loop. */
void guard_divisions(struct divmod *plan);
/* Makes DIVISION, a remainder, run only if its dividend is not the remainder already. */
void divide_only_on_wrap(ir_stmt division);

/* divmod_counter.c */

void build_counter(ir_loop loop, struct counter *counter);
/* Divides the iterations into runs in which no counter wraps. */
void split_at_wraps(const struct divmod *plan);

/* divmod_reciprocal.c */

bool has_reciprocals(ir_type type);
bool reciprocal_shortens_chain(ir_type type);
void multiply_by_reciprocals(const struct divmod *plan);

#endif
