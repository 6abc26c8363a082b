/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The guard of a forecast: a row of tests before the loop, each of which may send control to a
   copy of it.  All arithmetic is unsigned; the limits on the unknowns keep it exact. */
#include "guard.h"

/* A jump costs a long loop nothing, so the straight way is that of short ones, to the fallback. */
enum { PERCENT_LONG = 40, PERCENT_PASSING = 99 };
/* No target has smaller pages. */
enum { PAGE_BITS = 12 };

ir_value guard_value(struct guard *guard, ir_value invariant)
{
    const struct outline *outline = guard->forecast->outline;
    if (ir_loop_is_outside(outline->loop, invariant))
        return invariant;
    if (!pointer_map_get(&guard->copies, invariant)) {
        ir_stmt original = ir_value_definition(invariant);
        ir_value_list operands = ir_stmt_uses(outline->arena, original);
        ir_value *values = arena_array(outline->arena, ir_value, operands.count);
        for (int i = 0; i < operands.count; i++)
            values[i] = guard_value(guard, cells_invariant(outline, operands.items[i]));
        ir_stmt copy = ir_copy_stmt(&guard->builder, original);
        for (int i = 0; i < operands.count; i++)
            ir_replace_operand(copy, operands.items[i], values[i]);
        pointer_map_put(outline->arena, &guard->copies, invariant, ir_stmt_result(copy));
        ir_make_speculative(copy);
    }
    return pointer_map_get(&guard->copies, invariant);
}

static ir_value number(int64_t value)
{
    return ir_integer(ir_offset_type(), value);
}

static ir_value signed_polynomial(struct guard *guard, polynomial value)
{
    return ir_build_convert(&guard->builder, ir_integer_type(64, false),
                            guard_polynomial(guard, value));
}

static ir_value build_unknown(struct guard *guard, int id)
{
    const struct unknown *unknown = &guard->forecast->unknowns.items[id];
    ir_value value = NULL;
    if (unknown->kind == UNKNOWN_QUOTIENT) {
        ir_value dividend = signed_polynomial(guard, unknown->most);
        value = ir_build_binary(&guard->builder, IR_DIVIDE, dividend,
                                signed_polynomial(guard, unknown->divisor));
    } else {
        value = unknown->kind == UNKNOWN_OBJECT ? ir_object_address(unknown->value)
                                                : guard_value(guard, unknown->value);
    }
    return ir_build_convert(&guard->builder, ir_offset_type(), value);
}

static ir_value unknown_value(struct guard *guard, int id)
{
    if (!guard->unknowns[id])
        guard->unknowns[id] = build_unknown(guard, id);
    return guard->unknowns[id];
}

/* The sum of the terms whose coefficients have this SIGN, without it. */
static ir_value sum_of_terms(struct guard *guard, polynomial value, int sign)
{
    ir_value sum = NULL;
    each_term (term, value) {
        if (term->coefficient * sign < 0)
            continue;
        ir_value product = number(term->coefficient * sign);
        for (int i = 0; i < term->degree; i++)
            product = ir_build_binary(&guard->builder, IR_MULTIPLY,
                                      unknown_value(guard, term->factors[i]), product);
        sum = sum ? ir_build_binary(&guard->builder, IR_ADD, product, sum) : product;
    }
    return sum ? sum : number(0);
}

ir_value guard_polynomial(struct guard *guard, polynomial value)
{
    ir_value positive = sum_of_terms(guard, value, 1);
    return ir_build_binary(&guard->builder, IR_SUBTRACT, positive, sum_of_terms(guard, value, -1));
}

static ir_value test_room(struct guard *guard, polynomial room)
{
    ir_type type = ir_integer_type(64, false);
    ir_value positive = ir_build_convert(&guard->builder, type, sum_of_terms(guard, room, 1));
    ir_value negative = ir_build_convert(&guard->builder, type, sum_of_terms(guard, room, -1));
    return ir_build_binary(&guard->builder, IR_GREATER_EQUAL, positive, negative);
}

static ir_value test_bits(struct guard *guard, ir_value value, int bits)
{
    return ir_build_binary(&guard->builder, IR_EQUAL,
                           ir_build_binary(&guard->builder, IR_SHIFT_RIGHT, value, number(bits)),
                           number(0));
}

static ir_value test_small(struct guard *guard, int id, int bits)
{
    const struct unknown *unknown = &guard->forecast->unknowns.items[id];
    ir_value value = unknown_value(guard, id);
    if (unknown->kind != UNKNOWN_QUOTIENT && unknown->interval.least >= 0)
        return test_bits(guard, value, bits);
    return test_bits(guard,
                     ir_build_binary(&guard->builder, IR_ADD, value, number(INT64_C(1) << bits)),
                     bits + 1);
}

/* The extents meet if the last byte of one lies in the other or just after it.  Addresses may be of
   any size: a difference that wraps is as far away as it should be. */
static ir_value test_apart(struct guard *guard, struct extent a, struct extent b)
{
    struct arena *arena = guard->forecast->arena;
    polynomial reach =
        polynomial_offset(arena, polynomial_add_scaled(arena, a.high, -1, b.low), -1);
    ir_value distance = guard_polynomial(guard, reach);
    ir_value limit = guard_polynomial(
        guard,
        polynomial_add_scaled(arena, polynomial_add_scaled(arena, reach, 1, b.high), -1, a.low));
    return ir_build_binary(&guard->builder, IR_GREATER_EQUAL, distance, limit);
}

static ir_value test_one_page(struct guard *guard, struct extent extent)
{
    ir_value first = guard_polynomial(guard, extent.low);
    ir_value last = ir_build_binary(&guard->builder, IR_SUBTRACT,
                                    guard_polynomial(guard, extent.high), number(1));
    return test_bits(guard, ir_build_binary(&guard->builder, IR_XOR, first, last), PAGE_BITS);
}

static ir_value build_test(struct guard *guard, const struct step *test)
{
    if (test->kind == STEP_ROOM)
        return test_room(guard, test->room);
    if (test->kind == STEP_SMALL)
        return test_small(guard, test->unknown, test->bits);
    if (test->kind == STEP_APART)
        return test_apart(guard, test->extents[0], test->extents[1]);
    if (test->kind == STEP_ONE_PAGE)
        return test_one_page(guard, test->extents[0]);
    ir_value left = guard_value(guard, test->comparison.left);
    return ir_build_binary(&guard->builder, test->comparison.relation, left,
                           guard_value(guard, test->comparison.right));
}

/* Returns the block where the copy starts. */
static ir_block add_fallback(ir_loop loop)
{
    ir_loop copy = ir_loop_version(loop, ir_one(ir_boolean_type()), PERCENT_LONG);
    ir_loop_mark_final(copy);
    ir_loops_refresh();
    return ir_loop_preheader(copy);
}

struct guard guard_begin(struct forecast *forecast)
{
    ir_loop loop = forecast->outline->loop;
    step_list tests = guard_tests(forecast);
    if (pass_dump(forecast->outline->pass))
        guard_dump(forecast, &tests, pass_dump(forecast->outline->pass));
    ir_loops_close();
    ir_block fallback = tests.count > 0 ? add_fallback(loop) : NULL;
    struct guard guard = {.forecast = forecast,
                          .builder = ir_builder_at_end(ir_split_edge(ir_loop_entry(loop))),
                          .unknowns =
                              arena_array(forecast->arena, ir_value, forecast->unknowns.count)};
    guard.builder.location = ir_loop_location(loop);
    vec_each (test, &tests)
        ir_build_escape(&guard.builder, build_test(&guard, test), fallback,
                        test == tests.items ? PERCENT_LONG : PERCENT_PASSING);
    vec_each (detour, &forecast->outline->detours)
        ir_decide_branch(other_edge(*detour));
    return guard;
}
