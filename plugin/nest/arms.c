/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two arms of an "if" that both store to one element become one statement.

       if (a[i] == b[j]) t[i][j] = x;           t[i][j] = a[i] == b[j] ? x : y;
       else t[i][j] = y;

   That needs no masked store, and the element can stay in a register. */
#include "lift.h"

static bool are_opposite(const struct expression *a, const struct expression *b)
{
    return (expression_is(a, IR_NOT) && a->operands[0] == b) ||
           (expression_is(b, IR_NOT) && b->operands[0] == a);
}

static bool is_conjunction(const struct expression *node)
{
    return expression_is(node, IR_SELECT) && expression_is_truth(node->operands[2], false);
}

static bool store_alike(const struct statement *a, const struct statement *b)
{
    return a->predicate && b->predicate && a->target && b->target && !a->errno_write &&
           !b->errno_write && a->loop == b->loop && polyhedron_equal(&a->domain, &b->domain) &&
           a->target->array->kind != ARRAY_SCALAR && access_equal(a->target, b->target) &&
           a->target->cell.alias_type == b->target->cell.alias_type &&
           a->target->cell.alignment == b->target->cell.alignment &&
           ir_types_match(a->value->type, b->value->type);
}

bool lift_join_arms(struct nest *nest, struct statement *first, const struct statement *second)
{
    if (!store_alike(first, second))
        return false;
    struct expression *common = NULL, *choice = first->predicate, *other = second->predicate;
    if (is_conjunction(choice) && is_conjunction(other) &&
        expression_same(choice->operands[0], other->operands[0])) {
        common = choice->operands[0];
        choice = choice->operands[1];
        other = other->operands[1];
    }
    if (!are_opposite(choice, other))
        return false;
    first->predicate = common;
    first->value = expression_operation(nest, IR_SELECT, first->value->type, choice, first->value,
                                        second->value);
    return true;
}
