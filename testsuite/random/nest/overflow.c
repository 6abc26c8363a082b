/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Proves that a kernel may compute in signed integers.  It bounds the magnitude of every value,
   given small data, written arrays that overlap no others, and MAX_WORK statements. */
#include "kernel.h"

#include <string.h>

enum { PLACES = MAX_ARRAYS + SCALARS, MAX_ROUNDS = 8, MAX_INDEX = 100000 };

/* Of each array, then of each scalar. */
struct magnitudes {
    double of[PLACES];
    double largest_intermediate;
};

static int place_of(const struct expr *expr)
{
    return expr->kind == EXPR_SCALAR ? MAX_ARRAYS + expr->scalar : expr->access.array->number;
}

static double magnitude(const struct expr *expr, struct magnitudes *known)
{
    if (!expr)
        return 0;
    double left = magnitude(expr->operand[0], known);
    double right = magnitude(expr->operand[1], known);
    double third = magnitude(expr->operand[2], known);
    double result = left + right;
    if (expr->kind == EXPR_NUMBER)
        result = SMALL_DATA_LIMIT;
    else if (expr->kind == EXPR_INDEX)
        result = MAX_INDEX;
    else if (expr->kind == EXPR_SCALAR || expr->kind == EXPR_ELEMENT)
        result = known->of[place_of(expr)];
    else if (expr->kind == EXPR_SELECT)
        result = MAX(right, third);
    else if (expr->kind == EXPR_ARITHMETIC && strcmp(expr->name, "*") == 0)
        result = left * right;
    known->largest_intermediate = MAX(known->largest_intermediate, result);
    return result;
}

/* Bounds what the statements can store if they read values within KNOWN.  True if that grew. */
static bool widen(const struct survey *survey, struct magnitudes *known)
{
    double assigned[PLACES] = {0};
    double added[PLACES] = {0};
    for (int i = 0; i < survey->site_count; i++) {
        const struct node *node = survey->sites[i].node;
        double value = magnitude(node->value, known);
        if (node->kind != NODE_ASSIGN)
            continue;
        int place = place_of(node->target);
        if (node->text[0] == '*')
            value *= known->of[place];
        double *bound = node->text[0] == '+' || node->text[0] == '-' ? added : assigned;
        bound[place] = MAX(bound[place], value);
    }
    bool grew = false;
    for (int place = 0; place < PLACES; place++) {
        double stored = MAX(assigned[place], SMALL_DATA_LIMIT) + added[place] * MAX_WORK;
        grew |= stored > known->of[place];
        known->of[place] = stored;
        known->largest_intermediate = MAX(known->largest_intermediate, stored);
    }
    return grew;
}

static bool is_signed_integer(enum type type)
{
    return !type_is_real(type) && !type_is_unsigned(type);
}

bool kernel_cannot_overflow(const struct kernel *kernel, const struct survey *survey)
{
    if (!is_signed_integer(kernel->scalar_type))
        return false;
    for (int i = 0; i < kernel->array_count; i++)
        if (!is_signed_integer(kernel->arrays[i].type))
            return false;
    struct magnitudes known = {0};
    for (int round = 0; round < MAX_ROUNDS && known.largest_intermediate < INT32_MAX; round++)
        if (!widen(survey, &known))
            return known.largest_intermediate < INT32_MAX;
    return false;
}
