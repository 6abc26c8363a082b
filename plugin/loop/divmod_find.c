/* SPDX-License-Identifier: GPL-3.0-or-later */
/* divmod.h: recognizing the dividends that a counter can follow. */
#include "divmod.h"

/* PHIs through which a remainder may find its way back to its own dividend. */
enum { MAX_JOINS = 4 };

/* How VALUE is computed, if by an operation on integers. */
static struct ir_computation computation_of(ir_value value)
{
    ir_stmt definition = ir_value_definition(value);
    if (definition && ir_stmt_kind(definition) == IR_STMT_OPERATION) {
        struct ir_computation computation = ir_stmt_computation(definition);
        ir_type type = ir_value_type(computation.operands[0]);
        if (ir_type_kind(type) == IR_INTEGER && ir_type_precision(type) <= 64)
            return computation;
    }
    return (struct ir_computation){.operation = IR_UNKNOWN};
}

/* Null unless VALUE is a conversion of an integer. */
static ir_value converted_value(ir_value value)
{
    struct ir_computation computation = computation_of(value);
    return computation.operation == IR_CONVERT || computation.operation == IR_COPY
               ? computation.operands[0]
               : NULL;
}

ir_value without_conversions(ir_value value)
{
    while (converted_value(value))
        value = converted_value(value);
    return value;
}

ir_type narrowest_type(ir_stmt division)
{
    ir_type type = ir_value_type(divisor_of(division));
    ir_value source = converted_value(dividend_of(division));
    if (!source || ir_type_precision(type) <= LANE_BITS ||
        ir_type_precision(ir_value_type(source)) > LANE_BITS)
        return type;
    bool is_unsigned = ir_type_is_unsigned(ir_value_type(source));
    return ir_type_is_unsigned(type) && !is_unsigned ? type
                                                     : ir_integer_type(LANE_BITS, is_unsigned);
}

static void limit_to(struct counter *counter, ir_value value)
{
    uint64_t maximum = ir_type_maximum(ir_value_type(value));
    counter->limit = maximum < counter->limit ? maximum : counter->limit;
}

/* Conversions change no value between zero and the limit, which this lowers to fit them. */
static ir_value look_through_conversions(struct counter *counter, ir_value value)
{
    limit_to(counter, value);
    return converted_value(value) ? look_through_conversions(counter, converted_value(value))
                                  : value;
}

/* Induction variables */

static bool find_evolution(const struct divmod *plan, struct counter *counter, ir_value value)
{
    limit_to(counter, value);
    if (ir_loop_evolution(plan->loop, value, &counter->evolution))
        return true;
    return converted_value(value) && find_evolution(plan, counter, converted_value(value));
}

static bool follows_induction(const struct divmod *plan, struct counter *counter, ir_stmt division)
{
    const struct ir_evolution *evolution = &counter->evolution;
    if (!find_evolution(plan, counter, counter->dividend))
        return false;
    int64_t step, start;
    if (ir_value_as_integer(evolution->step, &step)) {
        counter->constant_step =
            dag_signed(ir_type_precision(ir_value_type(evolution->base)), step);
        if (step == 0)
            return false;
    }
    /* The test around "(i - k) % n" is likely to be there because the first values are negative. */
    bool always_runs = ir_block_dominates(ir_stmt_block(division), ir_loop_latch(plan->loop));
    if (ir_value_as_integer(evolution->base, &start) ? (uint64_t)start > counter->limit
                                                     : !always_runs)
        return false;
    return plan->is_counted ||
           (always_runs && evolution->never_wraps && counter->constant_step > 0 &&
            counter->limit == ir_type_maximum(ir_value_type(evolution->base)));
}

/* Cycles */

/* Returns what is left of the sum VALUE without its invariant terms, which become addends. */
static ir_value collect_addends(const struct divmod *plan, struct counter *counter, ir_value value)
{
    struct ir_computation sum = computation_of(value);
    if (sum.operation != IR_ADD && sum.operation != IR_SUBTRACT)
        return value;
    int fixed =
        sum.operation == IR_SUBTRACT || induction_is_invariant(plan->induction, sum.operands[1]);
    if (!induction_is_invariant(plan->induction, sum.operands[fixed]))
        return value;
    vec_push(plan->arena, &counter->addends, ((struct addend){sum.operation, sum.operands[fixed]}));
    return collect_addends(plan, counter, sum.operands[!fixed]);
}

static bool follows_cycle(const struct divmod *plan, struct counter *counter, ir_stmt division)
{
    ir_value sum = look_through_conversions(counter, counter->dividend);
    counter->cycle = look_through_conversions(counter, collect_addends(plan, counter, sum));
    ir_stmt phi = ir_value_definition(counter->cycle);
    if (counter->addends.count == 0 || !phi || ir_stmt_kind(phi) != IR_STMT_PHI ||
        ir_stmt_block(phi) != ir_loop_header(plan->loop) || ir_value_is_pinned(counter->cycle) ||
        look_through_conversions(counter, next_value(plan->loop, counter->cycle)) !=
            ir_stmt_result(division))
        return false;
    const struct addend *only = counter->addends.count == 1 ? counter->addends.items : NULL;
    if (!only || !ir_value_as_integer(only->value, &counter->constant_step))
        return true;
    return only->operation == IR_ADD && counter->constant_step > 0;
}

struct counter *find_counter(const struct divmod *plan, ir_stmt division)
{
    const struct counter blank = {
        .dividend = dividend_of(division), .divisor = divisor_of(division), .limit = UINT64_MAX};
    struct counter counter = blank;
    if (!follows_induction(plan, &counter, division)) {
        counter = blank;
        if (!plan->is_counted || !gives_remainder(division) ||
            !follows_cycle(plan, &counter, division))
            return NULL;
    }
    return arena_copy(plan->arena, &counter, sizeof counter);
}

/* Rings.  Being wrong here costs time only. */

static bool may_be_copy_of(ir_value value, ir_value origin, int joins)
{
    value = without_conversions(value);
    ir_stmt phi = ir_value_definition(value);
    if (value == origin || joins == 0 || !phi || ir_stmt_kind(phi) != IR_STMT_PHI)
        return value == origin;
    ir_block block = ir_stmt_block(phi);
    int count = ir_block_predecessor_count(block);
    for (int i = 0; i < count && count <= MAX_JOINS; i++)
        if (may_be_copy_of(ir_phi_argument(phi, ir_block_predecessor(block, i)), origin, joins - 1))
            return true;
    return false;
}

static bool is_stored_at(struct arena *arena, ir_value name, const struct ir_reference *place)
{
    ir_stmt_list users = ir_name_users(arena, name);
    vec_each (user, &users) {
        struct ir_reference stored;
        ir_value result = ir_stmt_result(*user);
        if (result
                ? converted_value(result) && is_stored_at(arena, result, place)
                : ir_stmt_kind(*user) == IR_STMT_STORE && ir_stmt_reference(*user, &stored) &&
                      stored.offset == place->offset && ir_values_match(stored.base, place->base))
            return true;
    }
    return false;
}

bool steps_around_ring(struct arena *arena, ir_stmt division)
{
    struct ir_computation sum = computation_of(without_conversions(dividend_of(division)));
    int64_t step;
    if (!gives_remainder(division) || sum.operation != IR_ADD ||
        !ir_value_as_integer(sum.operands[1], &step) || step <= 0 || step > INT32_MAX)
        return false;
    ir_value index = without_conversions(sum.operands[0]);
    ir_stmt load = ir_value_definition(index);
    struct ir_reference place;
    if (load && ir_stmt_kind(load) == IR_STMT_LOAD)
        return ir_stmt_reference(load, &place) &&
               is_stored_at(arena, ir_stmt_result(division), &place);
    return may_be_copy_of(index, ir_stmt_result(division), MAX_JOINS);
}
