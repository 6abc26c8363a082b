/* SPDX-License-Identifier: GPL-3.0-or-later */
/* divmod.h: counters that wrap, and inner loops in which they do not.  The guard has shown that no
   operand is negative, so all arithmetic can be unsigned. */
#include "divmod.h"

#include "weft/iterations.h"

enum { PERCENT_LONG_PERIOD = 60, PERCENT_STEP_WRAPS = 10, PERCENT_RUN_WRAPS = 80 };

struct position {
    ir_value quotient, remainder;
};

static ir_type unsigned_type_of(const struct counter *counter)
{
    return ir_unsigned_type(ir_value_type(counter->period));
}

static struct position divide(struct ir_builder *builder, const struct counter *counter,
                              ir_value value)
{
    ir_type type = unsigned_type_of(counter);
    value = ir_build_convert(builder, type, value);
    if (ir_values_match(value, ir_zero(type)))
        return (struct position){value, value};
    ir_value period = ir_build_convert(builder, type, counter->period);
    ir_value quotient = ir_build_binary(builder, IR_DIVIDE, value, period);
    return (struct position){quotient, ir_build_binary(builder, IR_REMAINDER, value, period)};
}

/* The largest remainder. */
static ir_value build_last(struct ir_builder *builder, const struct counter *counter)
{
    ir_type type = unsigned_type_of(counter);
    ir_value period = ir_build_convert(builder, type, counter->period);
    return ir_build_binary(builder, IR_SUBTRACT, period, ir_one(type));
}

static struct position convert(struct ir_builder *builder, ir_type type, struct position position)
{
    ir_value quotient = ir_build_convert(builder, type, position.quotient);
    return (struct position){quotient, ir_build_convert(builder, type, position.remainder)};
}

/* A step of one wraps at regular intervals, so a branch predicts well, and costs no latency. */
static struct position step_by_one(ir_loop loop, struct counter *counter, struct position from,
                                   int percent_wrapping)
{
    struct ir_builder before = builder_before_loop(loop), bottom = builder_at_bottom(loop);
    ir_type type = unsigned_type_of(counter), own_type = ir_value_type(counter->period);
    bool falls = counter->constant_step < 0;
    ir_value step = ir_integer(type, counter->constant_step), last = build_last(&before, counter);
    struct position old = convert(&bottom, type, from);
    struct position moved = {old.quotient, ir_build_binary(&bottom, IR_ADD, old.remainder, step)};
    moved = convert(&bottom, own_type, moved);
    counter->wraps =
        ir_build_binary(&bottom, IR_EQUAL, old.remainder, falls ? ir_zero(type) : last);

    struct ir_builder detour = begin_detour(&bottom, counter->wraps, percent_wrapping);
    ir_value restart = ir_build_binary(&detour, IR_XOR, old.remainder, last);
    struct position wrapped = {ir_build_binary(&detour, IR_ADD, old.quotient, step), restart};
    /* Or GCC would make a conditional move of it. */
    wrapped.remainder = ir_build_separate_copy(&detour, restart);
    wrapped = convert(&detour, own_type, wrapped);
    ir_value quotient = join_detour(&detour, wrapped.quotient, moved.quotient);
    return (struct position){quotient, join_detour(&detour, wrapped.remainder, moved.remainder)};
}

/* Any other step is so many whole periods and a rest, which is GAP short of another. */
static struct position step_by_stride(ir_loop loop, const struct counter *counter,
                                      struct position from)
{
    struct ir_builder before = builder_before_loop(loop), bottom = builder_at_bottom(loop);
    ir_type type = unsigned_type_of(counter);
    struct position stride = divide(&before, counter, counter->stride);
    ir_value period = ir_build_convert(&before, type, counter->period), rest = stride.remainder;
    ir_value gap = ir_build_binary(&before, IR_SUBTRACT, period, rest);

    bool falls = counter->constant_step < 0;
    ir_value up = falls ? gap : rest, down = falls ? rest : gap;
    struct position old = convert(&bottom, type, from), next;
    ir_value raised = ir_build_binary(&bottom, IR_ADD, old.remainder, up);
    ir_value lowered = ir_build_binary(&bottom, IR_SUBTRACT, old.remainder, down);
    ir_value has_room = ir_build_binary(&bottom, IR_LESS, old.remainder, down);
    next.remainder = ir_build_select(&bottom, has_room, raised, lowered);

    /* A comparison of its own, so that GCC need not keep the first in a register. */
    ir_value wrapped =
        ir_build_binary(&bottom, falls ? IR_GREATER_EQUAL : IR_LESS, next.remainder, up);
    ir_value periods = ir_build_convert(&bottom, type, wrapped);
    periods = ir_build_binary(&bottom, IR_ADD, periods, stride.quotient);
    next.quotient = ir_build_binary(&bottom, falls ? IR_SUBTRACT : IR_ADD, old.quotient, periods);
    return convert(&bottom, ir_value_type(counter->period), next);
}

static void set_next_position(ir_loop loop, struct position variables, struct position next)
{
    set_next_value(loop, variables.quotient, next.quotient);
    set_next_value(loop, variables.remainder, next.remainder);
}

void build_counter(ir_loop loop, struct counter *counter)
{
    struct ir_builder before = builder_before_loop(loop);
    struct position first = divide(&before, counter, counter->start);
    first = convert(&before, ir_value_type(counter->period), first);
    counter->quotient = new_loop_variable(loop, first.quotient);
    counter->remainder = new_loop_variable(loop, first.remainder);
    struct position now = {counter->quotient, counter->remainder};
    set_next_position(loop, now,
                      has_unit_step(counter) ? step_by_one(loop, counter, now, PERCENT_STEP_WRAPS)
                                             : step_by_stride(loop, counter, now));
}

/* Inner loops */

/* Short periods keep the counters.  So does a cycle that starts outside its period. */
static void require_long_periods(const struct divmod *plan)
{
    struct ir_builder builder = builder_before_loop(plan->loop);
    ir_value shortest =
        ir_integer(widest_type(), pass_param(plan->context, PARAM_DIVMOD_MIN_PERIOD));
    ir_value always = ir_one(ir_boolean_type()), holds = always;
    vec_each (counter, &plan->counters) {
        ir_value period = ir_build_convert(&builder, widest_type(), (*counter)->period);
        ir_value least = (*counter)->cycle
                             ? ir_build_binary(&builder, IR_MAX, (*counter)->start, shortest)
                             : shortest;
        ir_value is_long = ir_build_binary(&builder, IR_GREATER_EQUAL, period, least);
        holds = ir_build_binary(&builder, IR_AND, is_long, holds);
    }
    if (!ir_values_match(holds, always))
        ir_loop_version(plan->loop, holds, PERCENT_LONG_PERIOD);
    ir_loops_refresh();
}

/* Whether STMT widens a number that GCC must assume to wrap. */
static bool is_widening(ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION ||
        ir_stmt_computation(stmt).operation != IR_CONVERT)
        return false;
    ir_type from = ir_value_type(ir_stmt_computation(stmt).operands[0]);
    ir_type to = ir_value_type(ir_stmt_result(stmt));
    return ir_type_kind(from) == IR_INTEGER && ir_type_kind(to) == IR_INTEGER &&
           !ir_type_overflow_is_undefined(from) &&
           ir_type_precision(from) < ir_type_precision(to) &&
           !ir_value_is_pinned(ir_stmt_result(stmt));
}

/* START and STEP are computed before the loop. */
static void replace_by_variable(ir_loop loop, ir_stmt stmt, ir_value start, ir_value step)
{
    struct ir_builder builder = builder_before_loop(loop);
    ir_type type = ir_unsigned_type(ir_value_type(ir_stmt_result(stmt)));
    ir_value variable = new_loop_variable(loop, ir_build_convert(&builder, type, start));
    set_step(loop, variable, ir_build_convert(&builder, type, step));
    replace_stmt(stmt, variable);
}

/* That an unsigned index does not wrap follows from the exit test, which is about to go. */
static void keep_wide_evolutions(const struct divmod *plan)
{
    struct widening {
        ir_stmt stmt;
        ir_value start, step;
    };
    VEC(struct widening) widenings = {0};
    struct ir_builder builder = builder_before_loop(plan->loop);
    ir_block_list blocks = ir_loop_blocks(plan->arena, plan->loop);
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            struct ir_evolution evolution;
            if (!is_widening(stmt) ||
                !ir_loop_evolution(plan->loop, ir_stmt_result(stmt), &evolution))
                continue;
            ir_value start = ir_build_formula(&builder, evolution.base);
            vec_push(plan->arena, &widenings,
                     ((struct widening){stmt, start, ir_build_formula(&builder, evolution.step)}));
        }
    vec_each (widening, &widenings)
        replace_by_variable(plan->loop, widening->stmt, widening->start, widening->step);
}

/* Makes INDEX a plain induction variable.  Returns how many steps it can take before it wraps. */
static ir_value stop_wrapping(const struct divmod *plan, const struct counter *counter,
                              ir_value index)
{
    ir_loop loop = plan->loop;
    ir_value first = first_value(loop, index);
    ir_stmt_list users = ir_name_users(plan->arena, index);
    vec_each (user, &users)
        if (ir_loop_contains(loop, ir_stmt_block(*user)) && is_widening(*user))
            replace_by_variable(
                loop, *user, first,
                ir_integer(ir_value_type(ir_stmt_result(*user)), counter->constant_step));
    set_step(loop, index, ir_integer(ir_value_type(index), counter->constant_step));

    struct ir_builder builder = builder_before_loop(loop);
    first = ir_build_convert(&builder, widest_type(), first);
    if (counter->constant_step < 0)
        return first;
    ir_value last = ir_build_convert(&builder, widest_type(), build_last(&builder, counter));
    return ir_build_binary(&builder, IR_SUBTRACT, last, first);
}

/* The latch count of the inner loop: up to the first wrap, and at most REMAINING. */
static ir_value build_run(const struct divmod *plan, ir_value remaining)
{
    struct ir_builder builder = builder_before_loop(plan->loop);
    ir_value run = remaining;
    vec_each (entry, &plan->counters) {
        const struct counter *counter = *entry;
        run = ir_build_binary(&builder, IR_MIN, run,
                              stop_wrapping(plan, counter, counter->remainder));
        if (counter->cycle)
            run = ir_build_binary(&builder, IR_MIN, run,
                                  stop_wrapping(plan, counter, counter->cycle));
    }
    return run;
}

/* The outer loop takes the last step of each run, which is the only one that can wrap. */
static void wrap_between_runs(const struct divmod *plan, struct counter *counter, ir_value run)
{
    ir_replace_uses(counter->wraps, ir_zero(ir_boolean_type()));
    ir_loop outer = ir_loop_parent(plan->loop);
    struct ir_builder bottom = builder_at_bottom(outer);
    struct position first = {first_value(plan->loop, counter->quotient),
                             first_value(plan->loop, counter->remainder)};
    ir_type type = unsigned_type_of(counter);
    ir_value start = ir_build_convert(&bottom, type, first.remainder);
    ir_value end = ir_build_binary(&bottom, counter->constant_step < 0 ? IR_SUBTRACT : IR_ADD,
                                   start, ir_build_convert(&bottom, type, run));
    struct position last = {first.quotient, end};
    set_next_position(outer, first, step_by_one(outer, counter, last, PERCENT_RUN_WRAPS));
    ir_replace_uses(counter->quotient, first.quotient);
    ir_remove_stmt(ir_value_definition(counter->quotient));
}

static void leave_after_run(ir_loop loop, ir_value run)
{
    ir_edge exit = ir_loop_exit(loop);
    ir_value left = new_loop_variable(loop, run);
    set_step(loop, left, ir_integer(widest_type(), -1));
    struct ir_computation test = {
        ir_edge_is_true(exit) ? IR_EQUAL : IR_NOT_EQUAL, 2, {left, ir_zero(widest_type())}};
    ir_set_condition(ir_last_stmt(ir_edge_source(exit)), &test);
}

static bool can_leave_loop(const struct divmod *plan, ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION || ir_stmt_may_trap(stmt) ||
        ir_value_is_pinned(ir_stmt_result(stmt)))
        return false;
    ir_value_list uses = ir_stmt_uses(plan->arena, stmt);
    vec_each (use, &uses)
        if (!ir_loop_is_outside(plan->loop, *use) || ir_value_is_pinned(*use))
            return false;
    return true;
}

/* GCC moves no invariants between here and its vectorizer, which needs them out of addresses. */
static void hoist_from_run(const struct divmod *plan)
{
    struct ir_builder builder = builder_before_loop(plan->loop);
    ir_block_list blocks = ir_loop_blocks(plan->arena, plan->loop);
    vec_each (block, &blocks)
        for (ir_stmt stmt = ir_first_stmt(*block), next; stmt; stmt = next) {
            next = ir_next_stmt(stmt);
            if (can_leave_loop(plan, stmt)) {
                ir_move_stmt(&builder, stmt);
                ir_make_speculative(stmt);
            }
        }
}

void split_at_wraps(const struct divmod *plan)
{
    require_long_periods(plan);
    keep_wide_evolutions(plan);
    ir_stmt again = ir_loop_enclose(plan->loop);
    ir_loop outer = ir_loop_parent(plan->loop);
    ir_value remaining = new_loop_variable(outer, plan->latches);
    ir_value run = build_run(plan, remaining);
    leave_after_run(plan->loop, run);
    vec_each (counter, &plan->counters)
        wrap_between_runs(plan, *counter, run);

    struct ir_builder bottom = builder_at_bottom(outer);
    ir_value trips = ir_build_binary(&bottom, IR_ADD, run, ir_one(widest_type()));
    set_next_value(outer, remaining, ir_build_binary(&bottom, IR_SUBTRACT, remaining, trips));
    ir_set_condition(again, &(struct ir_computation){IR_NOT_EQUAL, 2, {remaining, run}});
    hoist_from_run(plan);
}
