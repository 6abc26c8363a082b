/* SPDX-License-Identifier: GPL-3.0-or-later */
/* value_set.h. */
#include "value_set.h"

bool value_set_suits(ir_type type)
{
    enum ir_type_kind kind = ir_type_kind(type);
    return (kind == IR_INTEGER || kind == IR_BOOLEAN || kind == IR_POINTER) &&
           ir_type_precision(type) <= 64;
}

static uint64_t last_of(ir_type type)
{
    return UINT64_MAX >> (64 - ir_type_precision(type));
}

static uint64_t least_of(ir_type type)
{
    return ir_type_is_unsigned(type) ? 0 : last_of(type) / 2 + 1;
}

/* No span of SET starts after LOW. */
static void append(struct arena *arena, struct value_set *set, uint64_t low, uint64_t high)
{
    struct span *top = set->spans.count ? &vec_last(&set->spans) : NULL;
    if (!top || (low > top->high && low - top->high > 1))
        vec_push(arena, &set->spans, ((struct span){low, high}));
    else if (high > top->high)
        top->high = high;
}

struct value_set value_set_between(struct arena *arena, ir_type type, uint64_t low, uint64_t high)
{
    struct value_set set = {.last = last_of(type)};
    low &= set.last;
    high &= set.last;
    if (low > high)
        append(arena, &set, 0, high);
    append(arena, &set, low, low > high ? set.last : high);
    return set;
}

struct value_set value_set_complement(struct arena *arena, struct value_set set)
{
    struct value_set rest = {.last = set.last};
    uint64_t next = 0;
    vec_each (span, &set.spans) {
        if (span->low > next)
            append(arena, &rest, next, span->low - 1);
        if (span->high == set.last)
            return rest;
        next = span->high + 1;
    }
    append(arena, &rest, next, set.last);
    return rest;
}

struct value_set value_set_unite(struct arena *arena, struct value_set a, struct value_set b)
{
    struct value_set both = {.last = a.last};
    for (int i = 0, j = 0; i < a.spans.count || j < b.spans.count;) {
        bool from_a = j == b.spans.count ||
                      (i < a.spans.count && a.spans.items[i].low < b.spans.items[j].low);
        struct span span = from_a ? a.spans.items[i++] : b.spans.items[j++];
        append(arena, &both, span.low, span.high);
    }
    return both;
}

struct value_set value_set_intersect(struct arena *arena, struct value_set a, struct value_set b)
{
    struct value_set common = {.last = a.last};
    for (int i = 0, j = 0; i < a.spans.count && j < b.spans.count;) {
        struct span x = a.spans.items[i], y = b.spans.items[j];
        uint64_t low = x.low > y.low ? x.low : y.low, high = x.high < y.high ? x.high : y.high;
        if (low <= high)
            append(arena, &common, low, high);
        i += x.high == high;
        j += y.high == high;
    }
    return common;
}

bool value_set_contains(struct value_set set, uint64_t value)
{
    vec_each (span, &set.spans)
        if (span->low <= (value & set.last) && (value & set.last) <= span->high)
            return true;
    return false;
}

/* Each member of SET plus OFFSET, as a value of TYPE, which is wide enough to keep them apart. */
static struct value_set rotate(struct arena *arena, struct value_set set, uint64_t offset,
                               ir_type type)
{
    struct value_set moved = {.last = last_of(type)};
    vec_each (span, &set.spans)
        moved = value_set_unite(
            arena, moved, value_set_between(arena, type, span->low + offset, span->high + offset));
    return moved;
}

/* The values of NARROW whose extensions to WIDE are in SET. */
static struct value_set before_extension(struct arena *arena, struct value_set set, ir_type narrow,
                                         ir_type wide)
{
    uint64_t first = -least_of(narrow);
    struct value_set reached = value_set_between(arena, wide, first, first + last_of(narrow));
    return rotate(arena, value_set_intersect(arena, set, reached), 0, narrow);
}

bool value_test_of(struct arena *arena, const struct ir_computation *comparison,
                   struct value_test *test)
{
    enum ir_operation operation = comparison->operation;
    int64_t bound;
    if (operation < IR_LESS || operation > IR_NOT_EQUAL ||
        !ir_value_as_integer(comparison->operands[1], &bound))
        return false;
    ir_type type = ir_value_type(comparison->operands[0]);
    if (!value_set_suits(type))
        return false;

    uint64_t low = bound, high = bound;
    if (operation == IR_LESS_EQUAL || operation == IR_GREATER)
        low = least_of(type);
    if (operation == IR_GREATER_EQUAL || operation == IR_LESS)
        high = least_of(type) - 1;
    *test = (struct value_test){comparison->operands[0], value_set_between(arena, type, low, high)};
    if (operation == IR_LESS || operation == IR_GREATER || operation == IR_NOT_EQUAL)
        test->set = value_set_complement(arena, test->set);
    return true;
}

bool value_test_unwrap(struct arena *arena, struct value_test *test)
{
    ir_stmt definition = ir_value_definition(test->subject);
    if (!definition || ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return false;
    struct ir_computation step = ir_stmt_computation(definition);
    ir_type to = ir_value_type(test->subject), from = ir_value_type(step.operands[0]);
    if (!value_set_suits(from) || ir_type_precision(from) > ir_type_precision(to) ||
        ir_value_is_pinned(step.operands[0]) ||
        (ir_type_kind(from) == IR_POINTER && ir_type_kind(to) != IR_POINTER))
        return false;

    int64_t offset;
    if (step.operation == IR_COPY || step.operation == IR_CONVERT)
        test->set = before_extension(arena, test->set, from, to);
    else if (step.operation == IR_NOT && ir_type_kind(to) == IR_BOOLEAN)
        test->set = rotate(arena, test->set, 1, to);
    else if (step.operation == IR_ADD && !ir_type_overflow_traps(to) &&
             ir_value_as_integer(step.operands[1], &offset))
        test->set = rotate(arena, test->set, -(uint64_t)offset, to);
    else
        return false;
    test->subject = step.operands[0];
    return true;
}
