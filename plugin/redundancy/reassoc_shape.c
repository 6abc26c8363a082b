/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puts the terms of an expression together again: those that vary in no loop first, then those of
   each loop from the outermost, and last the accumulator that the loop carries. */
#include "reassoc.h"

#include <limits.h>

/* A part of a sum.  It is zero if GROUPING is null. */
struct signed_part {
    const struct grouping *grouping;
    bool is_negative;
};

static const struct grouping *keep(const struct expression *expression, struct grouping grouping)
{
    return arena_copy(expression->pass->arena, &grouping, sizeof grouping);
}

static const struct grouping *leaf(const struct expression *expression, ir_value value)
{
    int rank = reassoc_name(expression->pass, value)->rank;
    return keep(expression, (struct grouping){.operation = IR_COPY, .value = value, .rank = rank});
}

static const struct grouping *number(const struct expression *expression, uint64_t value)
{
    return leaf(expression, ir_integer(expression->type, (int64_t)value));
}

/* An operation on constants will be folded, and costs nothing. */
static const struct grouping *apply(const struct expression *expression,
                                    enum ir_operation operation, const struct grouping *left,
                                    const struct grouping *right)
{
    struct grouping grouping = {operation, left, right, NULL, left->rank, left->cost};
    if (right) {
        grouping.rank = right->rank > left->rank ? right->rank : left->rank;
        grouping.cost += right->cost;
    }
    if (grouping.rank > 0)
        grouping.cost +=
            reassoc_weight(reassoc_level(expression->pass, expression->loop, grouping.rank));
    return keep(expression, grouping);
}

/* GIMPLE wants a constant second. */
static const struct grouping *commute(const struct expression *expression,
                                      enum ir_operation operation, const struct grouping *a,
                                      const struct grouping *b)
{
    if (!a || !b)
        return a ? a : b;
    return a->rank ? apply(expression, operation, a, b) : apply(expression, operation, b, a);
}

static struct signed_part add(const struct expression *expression, struct signed_part a,
                              struct signed_part b)
{
    if (!a.grouping || !b.grouping)
        return a.grouping ? a : b;
    if (a.is_negative == b.is_negative)
        return (struct signed_part){commute(expression, IR_ADD, a.grouping, b.grouping),
                                    a.is_negative};
    struct signed_part plus = a.is_negative ? b : a, minus = a.is_negative ? a : b;
    return (struct signed_part){apply(expression, IR_SUBTRACT, plus.grouping, minus.grouping),
                                false};
}

static const struct grouping *with_sign(const struct expression *expression, struct signed_part sum)
{
    if (!sum.grouping)
        return number(expression, 0);
    return sum.is_negative ? apply(expression, IR_NEGATE, sum.grouping, NULL) : sum.grouping;
}

static int rank_of(const struct expression *expression, const struct operand *term)
{
    if (term->is_accumulator)
        return INT_MAX;
    int rank = reassoc_name(expression->pass, term->value)->rank;
    int factor_rank = term->factor ? reassoc_name(expression->pass, term->factor)->rank : 0;
    return rank > factor_rank ? rank : factor_rank;
}

static int level_of(const struct expression *expression, const struct operand *term)
{
    return term->is_accumulator
               ? INT_MAX
               : reassoc_level(expression->pass, expression->loop, rank_of(expression, term));
}

/* Equal ranks go by name, so that equal expressions come out alike. */
static bool precedes(const struct expression *expression, const struct operand *a,
                     const struct operand *b)
{
    int first = rank_of(expression, a), second = rank_of(expression, b);
    return first != second ? first < second : ir_name_number(a->value) < ir_name_number(b->value);
}

static void sort_terms(struct expression *expression)
{
    struct operand *terms = expression->terms.items;
    for (int i = 1; i < expression->terms.count; i++) {
        struct operand moved = terms[i];
        int j = i;
        for (; j > 0 && precedes(expression, &moved, &terms[j - 1]); j--)
            terms[j] = terms[j - 1];
        terms[j] = moved;
    }
}

static int products_with(const struct expression *expression, ir_value value)
{
    int count = 0;
    vec_each (term, &expression->terms)
        count += term->factor && (term->value == value || term->factor == value);
    return count;
}

/* Of the two operands of a product, the factor is the one that more products share. */
static void choose_factors(struct expression *expression)
{
    vec_each (term, &expression->terms)
        if (term->factor &&
            products_with(expression, term->value) > products_with(expression, term->factor))
            *term = (struct operand){term->factor, term->value, term->coefficient, false};
}

static uint64_t magnitude(const struct operand *term)
{
    return term->coefficient < 0 ? -(uint64_t)term->coefficient : (uint64_t)term->coefficient;
}

static bool share_multiplier(const struct operand *a, const struct operand *b)
{
    return a->factor == b->factor && magnitude(a) == magnitude(b);
}

/* The terms from FIRST to END that have FIRST's multiplier, which is applied once. */
static struct signed_part factor_out(const struct expression *expression,
                                     const struct operand *first, const struct operand *end)
{
    struct signed_part sum = {0};
    for (const struct operand *term = first; term < end; term++)
        if (share_multiplier(first, term))
            sum = add(expression, sum,
                      (struct signed_part){leaf(expression, term->value), term->coefficient < 0});
    const struct grouping *multiplier =
        commute(expression, IR_MULTIPLY, first->factor ? leaf(expression, first->factor) : NULL,
                magnitude(first) != 1 ? number(expression, magnitude(first)) : NULL);
    sum.grouping = commute(expression, IR_MULTIPLY, sum.grouping, multiplier);
    return sum;
}

static struct signed_part add_terms(const struct expression *expression,
                                    const struct operand *first, const struct operand *end)
{
    struct signed_part sum = {0};
    for (const struct operand *term = first; term < end; term++) {
        const struct operand *leader = first;
        while (!share_multiplier(leader, term))
            leader++;
        if (leader == term)
            sum = add(expression, sum, factor_out(expression, term, end));
    }
    return sum;
}

/* The sum of the terms at the levels from LOWEST to HIGHEST.  The constant joins the first. */
static struct signed_part add_levels(const struct expression *expression, int lowest, int highest)
{
    struct signed_part sum = {0}, constant = {0};
    if (lowest == 0 && expression->constant)
        constant.grouping = number(expression, expression->constant);
    const struct operand *terms = expression->terms.items;
    for (int first = 0, end = 0; first < expression->terms.count; first = end) {
        int level = level_of(expression, &terms[first]);
        while (end < expression->terms.count && level_of(expression, &terms[end]) == level)
            end++;
        if (level < lowest || level > highest)
            continue;
        sum = add(expression, sum, add_terms(expression, &terms[first], &terms[end]));
        sum = add(expression, sum, constant);
        constant.grouping = NULL;
    }
    return add(expression, sum, constant);
}

/* So small that no sum of such offsets reaches the sign bit. */
static bool is_forward_offset(const struct operand *term)
{
    ir_stmt definition = ir_value_definition(term->value);
    if (term->factor || term->coefficient < 0 || term->coefficient > UINT16_MAX || !definition ||
        ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return false;
    struct ir_computation extension = ir_stmt_computation(definition);
    ir_type narrow = ir_value_type(extension.operands[0]);
    return extension.operation == IR_CONVERT && ir_type_is_unsigned(narrow) &&
           ir_type_precision(narrow) + 32 <= ir_type_precision(ir_value_type(term->value));
}

static bool only_moves_forward(const struct expression *expression)
{
    vec_each (term, &expression->terms)
        if (!is_forward_offset(term))
            return false;
    return expression->constant <= UINT32_MAX;
}

static const struct grouping *offset_by(const struct expression *expression,
                                        const struct grouping *pointer, struct signed_part offset)
{
    return offset.grouping
               ? apply(expression, IR_POINTER_ADD, pointer, with_sign(expression, offset))
               : pointer;
}

/* A pointer with only some of its offsets may lie outside its object, unless none is negative. */
static const struct grouping *arrange_address(const struct expression *expression)
{
    const struct grouping *pointer = leaf(expression, expression->base);
    if (!only_moves_forward(expression))
        return offset_by(expression, pointer, add_levels(expression, 0, INT_MAX));
    int level = reassoc_level(expression->pass, expression->loop, pointer->rank);
    pointer = offset_by(expression, pointer, add_levels(expression, 0, level));
    return offset_by(expression, pointer, add_levels(expression, level + 1, INT_MAX));
}

static const struct grouping *arrange_chain(const struct expression *expression)
{
    const struct grouping *chain = NULL;
    vec_each (term, &expression->terms)
        chain = commute(expression, expression->operation, chain, leaf(expression, term->value));
    return chain ? chain : number(expression, 0);
}

const struct grouping *reassoc_arrange(struct expression *expression)
{
    choose_factors(expression);
    sort_terms(expression);
    if (expression->base)
        return arrange_address(expression);
    if (expression->operation == IR_ADD)
        return with_sign(expression, add_levels(expression, 0, INT_MAX));
    return arrange_chain(expression);
}
