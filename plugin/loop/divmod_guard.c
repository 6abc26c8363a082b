/* SPDX-License-Identifier: GPL-3.0-or-later */
/* divmod.h: the run-time tests.  The trip count comes first, so that a short loop pays for no
   other. Ranges are compared in 64 bits without a sign, where a negative number is above every
   limit. */
#include "divmod.h"

#include "weft/reshape.h"

/* Below half, so that a short loop, for which a jump counts, is the one that needs none. */
enum { PERCENT_LONG_ENOUGH = 45 };
enum { PERCENT_FAILING = 1, PERCENT_WRAPPING = 10 };

static ir_value number(uint64_t value)
{
    return ir_integer(widest_type(), (int64_t)value);
}

static ir_value build_wide(struct ir_builder *builder, ir_value value)
{
    return ir_build_convert(builder, widest_type(), value);
}

static ir_value build_unsigned(struct ir_builder *builder, ir_value value)
{
    return ir_build_convert(builder, ir_unsigned_type(ir_value_type(value)), value);
}

static void refuse_if(const struct divmod *plan, struct ir_builder *builder, ir_value condition)
{
    if (ir_values_match(condition, ir_zero(ir_boolean_type())))
        return;
    ir_block test = ir_loop_preheader(plan->loop);
    ir_split_edge(ir_loop_entry(plan->loop));
    ir_branch_if(test, condition, PERCENT_FAILING / 100.0, ir_loop_preheader(plan->original), NULL);
    *builder = builder_before_loop(plan->loop);
}

static void require_at_most(const struct divmod *plan, struct ir_builder *builder, ir_value value,
                            ir_value limit)
{
    refuse_if(plan, builder, ir_build_binary(builder, IR_GREATER, value, limit));
}

static ir_value build_is_long_enough(struct divmod *plan)
{
    if (!plan->is_counted)
        return ir_one(ir_boolean_type());
    struct ir_builder builder = builder_before_loop(plan->loop);
    plan->latches = build_wide(&builder, build_latch_count(&builder, &plan->trips));
    long trips = pass_forced(plan->context) ? 1 : pass_param(plan->context, PARAM_DIVMOD_MIN_TRIPS);
    return ir_build_binary(&builder, IR_GREATER_EQUAL, plan->latches, number(trips - 1));
}

/* The same number, which need not share a register with COUNT.  If that were spilled, or one that
   the function must save, a short loop would pay for the stack frame. */
static ir_value build_fresh_count(struct ir_builder *builder, ir_value count)
{
    ir_value trips = ir_build_binary(builder, IR_ADD, count, number(1));
    return ir_build_binary(builder, IR_SUBTRACT, ir_build_separate_copy(builder, trips), number(1));
}

/* The test is of a copy: if GCC knew that the original loop divides by zero, it would drop it. */
static void require_divisor(const struct divmod *plan, struct ir_builder *builder,
                            const struct division *division)
{
    ir_value copy = ir_build_separate_copy(builder, division->divisor);
    ir_type type = ir_value_type(copy);
    if (division->counter || ir_type_is_unsigned(type)) {
        refuse_if(plan, builder, ir_build_binary(builder, IR_LESS_EQUAL, copy, ir_zero(type)));
        return;
    }
    /* The least integer divided by -1 traps as well. */
    ir_value one = ir_one(ir_unsigned_type(type));
    ir_value successor = ir_build_binary(builder, IR_ADD, build_unsigned(builder, copy), one);
    refuse_if(plan, builder, ir_build_binary(builder, IR_LESS_EQUAL, successor, one));
}

static ir_value build_divisor(const struct divmod *plan, struct ir_builder *builder,
                              const struct division *division)
{
    ir_value whole = induction_build_start(plan->induction, builder, divisor_of(division->stmt));
    ir_value divisor = ir_build_convert(builder, division->type, whole);
    if (divisor != whole) {
        ir_value restored = ir_build_convert(builder, ir_value_type(whole), divisor);
        refuse_if(plan, builder, ir_build_binary(builder, IR_NOT_EQUAL, restored, whole));
    }
    return divisor;
}

/* A counter asks more of its divisor than a reciprocal does. */
static void guard_divisor(const struct divmod *plan, struct ir_builder *builder,
                          struct division *division)
{
    for (const struct division *other = plan->divisions.items; other < division; other++)
        if (divisor_of(other->stmt) == divisor_of(division->stmt) &&
            ir_types_match(other->type, division->type)) {
            division->divisor = other->divisor;
            if (other->counter || !division->counter)
                return;
        }
    if (!division->divisor)
        division->divisor = build_divisor(plan, builder, division);
    require_divisor(plan, builder, division);
}

static void guard_induction(const struct divmod *plan, struct ir_builder *builder,
                            struct counter *counter)
{
    bool falls = counter->constant_step < 0;
    counter->start = build_wide(builder, ir_build_formula(builder, counter->evolution.base));
    counter->stride =
        falls ? number(-(uint64_t)counter->constant_step)
              : build_wide(builder, build_unsigned(builder, ir_build_formula(
                                                                builder, counter->evolution.step)));
    require_at_most(plan, builder, counter->start, number(counter->limit));
    if (!plan->is_counted)
        return;
    ir_value distance = plan->latches, overflowed;
    if (!has_unit_step(counter)) {
        distance = ir_build_checked_product(builder, distance, counter->stride, &overflowed);
        refuse_if(plan, builder, overflowed);
    }
    ir_value room =
        falls ? counter->start
              : ir_build_binary(builder, IR_SUBTRACT, number(counter->limit), counter->start);
    require_at_most(plan, builder, distance, room);
}

/* The sum must not pass the limit, from the first index or from any below the period. */
static void guard_cycle(const struct divmod *plan, struct ir_builder *builder,
                        struct counter *counter)
{
    ir_value step = ir_zero(ir_unsigned_type(ir_value_type(counter->addends.items[0].value)));
    vec_each (addend, &counter->addends) {
        ir_value term = induction_build_start(plan->induction, builder, addend->value);
        step = ir_build_binary(builder, addend->operation, step, build_unsigned(builder, term));
    }
    counter->stride = build_wide(builder, step);
    require_at_most(plan, builder, counter->stride, number(counter->limit));
    ir_value room = ir_build_binary(builder, IR_SUBTRACT, number(counter->limit), counter->stride);
    ir_value index = build_wide(builder, first_value(plan->loop, counter->cycle));
    require_at_most(plan, builder, index, room);
    require_at_most(plan, builder, build_wide(builder, counter->period), room);
    counter->start = ir_build_binary(builder, IR_ADD, index, counter->stride);
}

void guard_divisions(struct divmod *plan)
{
    ir_loops_close();
    plan->original = ir_loop_version(plan->loop, build_is_long_enough(plan), PERCENT_LONG_ENOUGH);
    ir_loops_refresh();
    struct ir_builder builder = builder_before_loop(plan->loop);
    vec_each (division, &plan->divisions) {
        guard_divisor(plan, &builder, division);
        if (division->counter)
            division->counter->period = division->divisor;
    }
    vec_each (counter, &plan->counters)
        ((*counter)->cycle ? guard_cycle : guard_induction)(plan, &builder, *counter);
    if (plan->splits)
        plan->latches = build_fresh_count(&builder, plan->latches);
}

void divide_only_on_wrap(ir_stmt division)
{
    struct ir_builder builder = ir_builder_before(division);
    ir_value dividend = dividend_of(division), bound = divisor_of(division);
    ir_type type = ir_value_type(bound);
    if (!ir_type_is_unsigned(type))
        bound = ir_build_binary(&builder, IR_MAX, bound, ir_zero(type));
    bound = build_unsigned(&builder, bound);
    ir_value wraps =
        ir_build_binary(&builder, IR_GREATER_EQUAL, build_unsigned(&builder, dividend), bound);

    struct ir_builder detour = begin_detour(&builder, wraps, PERCENT_WRAPPING);
    ir_value wrapped = ir_stmt_result(ir_copy_stmt(&detour, division));
    replace_stmt(division, join_detour(&detour, wrapped, dividend));
}
