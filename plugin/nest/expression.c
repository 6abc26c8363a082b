/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The expressions that statements compute.  They form a graph without cycles. */
#include "model.h"

#include "weft/build.h"

static struct expression *make(struct nest *nest, struct expression expression)
{
    return arena_copy(nest->arena, &expression, sizeof expression);
}

struct expression *expression_value(struct nest *nest, ir_value value)
{
    ir_type type = ir_value_type(value);
    /* Any value will do for an undefined one, and zero draws no warning. */
    return make(nest,
                (struct expression){.kind = EXPRESSION_VALUE,
                                    .type = type,
                                    .value = ir_value_is_undefined(value) ? ir_zero(type) : value});
}

struct expression *expression_truth(struct nest *nest, bool truth)
{
    return expression_value(nest, ir_integer(ir_boolean_type(), truth));
}

struct expression *expression_index(struct nest *nest, ir_type type, polynomial index)
{
    return make(nest, (struct expression){.kind = EXPRESSION_INDEX, .type = type, .index = index});
}

struct expression *expression_test(struct nest *nest, struct affine non_negative)
{
    if (affine_is_constant(&non_negative))
        return expression_truth(nest, non_negative.constant >= 0);
    ir_type wide = ir_integer_type(64, false);
    struct expression *comparison = expression_operation(
        nest, IR_GREATER_EQUAL, ir_boolean_type(),
        expression_index(nest, wide, polynomial_of_affine(nest->arena, non_negative)),
        expression_value(nest, ir_zero(wide)), NULL);
    return make(nest, (struct expression){
                          .kind = EXPRESSION_TEST,
                          .type = ir_boolean_type(),
                          .count = 1,
                          .operands = {comparison},
                          .test = arena_copy(nest->arena, &non_negative, sizeof non_negative)});
}

struct expression *expression_load(struct nest *nest, struct access *access)
{
    return make(nest, (struct expression){
                          .kind = EXPRESSION_LOAD, .type = access->cell.type, .access = access});
}

bool expression_is_truth(const struct expression *expression, bool truth)
{
    int64_t value = 0;
    return expression && expression->kind == EXPRESSION_VALUE &&
           ir_type_kind(expression->type) == IR_BOOLEAN &&
           ir_value_as_integer(expression->value, &value) && (value != 0) == truth;
}

bool expression_is(const struct expression *expression, enum ir_operation operation)
{
    return expression->kind == EXPRESSION_OPERATION && expression->operation == operation;
}

/* The operand or constant that an operation on known conditions comes to, or null. */
static struct expression *fold_logic(struct nest *nest, const struct expression *node)
{
    struct expression *const *operands = node->operands;
    if ((expression_is(node, IR_REAL_PART) || expression_is(node, IR_IMAGINARY_PART)) &&
        expression_is(operands[0], IR_COMPLEX))
        return operands[0]->operands[node->operation == IR_IMAGINARY_PART];
    if (expression_is(node, IR_SELECT) && operands[1] == operands[2])
        return operands[1];
    if (expression_is(node, IR_SELECT) &&
        (operands[1] == operands[0] || expression_is_truth(operands[1], true)) &&
        (operands[2] == operands[0] || expression_is_truth(operands[2], false)))
        return operands[0];
    for (int truth = 0; truth < 2; truth++) {
        if (expression_is(node, IR_SELECT) && expression_is_truth(operands[0], truth))
            return operands[truth ? 1 : 2];
        if (expression_is(node, IR_SELECT) && expression_is_truth(operands[1], truth) &&
            expression_is_truth(operands[2], truth))
            return operands[1];
        if (expression_is(node, IR_NOT) && expression_is_truth(operands[0], truth))
            return expression_truth(nest, !truth);
        for (int i = 0; i < 2; i++)
            if ((expression_is(node, IR_AND) || expression_is(node, IR_OR)) &&
                expression_is_truth(operands[i], truth))
                return operands[truth == expression_is(node, IR_OR) ? i : 1 - i];
    }
    return NULL;
}

static struct expression *converted(struct nest *nest, ir_type type, struct expression *value)
{
    return ir_types_match(type, value->type)
               ? value
               : expression_operation(nest, IR_CONVERT, type, value, NULL, NULL);
}

struct expression *expression_fold(struct nest *nest, const struct expression *node)
{
    struct expression *folded = fold_logic(nest, node);
    return folded ? folded : make(nest, *node);
}

struct expression *expression_operation(struct nest *nest, enum ir_operation operation,
                                        ir_type type, struct expression *a, struct expression *b,
                                        struct expression *c)
{
    /* Fortran has truth values of several sizes; conditions are all of one. */
    ir_type truth = ir_boolean_type();
    if (operation == IR_SELECT && ir_type_kind(type) == IR_BOOLEAN && !ir_types_match(type, truth))
        return converted(nest, type,
                         expression_operation(nest, IR_SELECT, truth, a, converted(nest, truth, b),
                                              converted(nest, truth, c)));
    if (operation == IR_SELECT)
        a = converted(nest, truth, a);
    struct expression node = {.kind = EXPRESSION_OPERATION,
                              .type = type,
                              .operation = operation,
                              .count = 1 + (b != NULL) + (c != NULL),
                              .operands = {a, b, c}};
    return expression_fold(nest, &node);
}

struct expression *expression_not(struct nest *nest, struct expression *a)
{
    if (!a)
        return expression_truth(nest, false);
    return expression_is(a, IR_NOT) ? a->operands[0]
                                    : expression_operation(nest, IR_NOT, a->type, a, NULL, NULL);
}

bool expression_same(const struct expression *a, const struct expression *b)
{
    return a == b || (expression_is(a, IR_NOT) && expression_is(b, IR_NOT) &&
                      a->operands[0] == b->operands[0]);
}

struct expression *expression_and(struct nest *nest, struct expression *a, struct expression *b)
{
    if (!a || !b || expression_same(a, b))
        return a ? a : b;
    return expression_operation(nest, IR_SELECT, b->type, a, b, expression_truth(nest, false));
}

struct expression *expression_or(struct nest *nest, struct expression *a, struct expression *b)
{
    if (!a || !b)
        return NULL;
    return expression_operation(nest, IR_SELECT, b->type, a, expression_truth(nest, true), b);
}

static void collect_nodes(struct nest *nest, struct expression *node, struct pointer_map *seen,
                          expression_list *nodes)
{
    if (!node || pointer_map_get(seen, node))
        return;
    pointer_map_put(nest->arena, seen, node, node);
    for (int i = 0; i < node->count; i++)
        collect_nodes(nest, node->operands[i], seen, nodes);
    vec_push(nest->arena, nodes, node);
}

expression_list expression_nodes(struct nest *nest, struct expression *a, struct expression *b)
{
    struct pointer_map seen = {0};
    expression_list nodes = {0};
    collect_nodes(nest, a, &seen, &nodes);
    collect_nodes(nest, b, &seen, &nodes);
    return nodes;
}

bool expression_uses(struct nest *nest, struct expression *expression,
                     const struct expression *part)
{
    expression_list nodes = expression_nodes(nest, expression, NULL);
    vec_each (node, &nodes)
        if (*node == part)
            return true;
    return false;
}

bool expression_divides(const struct expression *expression)
{
    return expression->kind == EXPRESSION_OPERATION && ir_is_division(expression->operation);
}

bool expression_may_trap(const struct expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_LOAD:
        return expression->access->array->kind != ARRAY_SCALAR;
    case EXPRESSION_CALL:
        return !ir_call_is_speculable(expression->origin);
    case EXPRESSION_OPERATION: {
        const struct expression *divisor = expression->operands[expression->count - 1];
        ir_type type = expression->operands[0]->type;
        return ir_operation_may_trap(expression->operation, type,
                                     divisor->value ? divisor->value : ir_zero(divisor->type));
    }
    default:
        return false;
    }
}

bool expression_is_affine(const struct expression *predicate)
{
    if (!predicate || predicate->kind == EXPRESSION_TEST)
        return true;
    if (predicate->kind != EXPRESSION_OPERATION || ir_type_kind(predicate->type) != IR_BOOLEAN)
        return predicate->kind == EXPRESSION_VALUE && ir_value_is_constant(predicate->value);
    for (int i = 0; i < predicate->count; i++)
        if (!expression_is_affine(predicate->operands[i]))
            return false;
    return true;
}
