/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Complex numbers as pairs of reals.  A complex expression is an IR_COMPLEX node wherever its parts
   are known, and taking a part of that folds.

   C's product is "(ar * br - ai * bi, ar * bi + ai * br)" unless that gives a NaN, from which it
   tries to recover an infinity.  It gives none if the factors are of moderate size, which the guard
   checks where that is cheap; any other product stays one complex operation. */
#include "lift.h"

enum { MAX_FACTOR_DEPTH = 6, TOO_LARGE = 1 << 16 };

static struct expression *real_operation(struct nest *nest, enum ir_operation operation,
                                         struct expression *a, struct expression *b)
{
    return expression_operation(nest, operation, a->type, a, b, NULL);
}

struct expression *lift_complex(struct lift *lift, ir_type type, struct expression *real,
                                struct expression *imaginary)
{
    return expression_operation(lift->nest, IR_COMPLEX, type, real, imaginary, NULL);
}

struct expression *lift_part(struct lift *lift, struct expression *number, int part)
{
    return expression_operation(lift->nest, part ? IR_IMAGINARY_PART : IR_REAL_PART,
                                ir_type_part(number->type), number, NULL, NULL);
}

static struct expression *product(struct lift *lift, struct expression *a, struct expression *b)
{
    struct nest *nest = lift->nest;
    struct expression *terms[2][2];
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            terms[i][j] =
                real_operation(nest, IR_MULTIPLY, lift_part(lift, a, i), lift_part(lift, b, j));
    struct expression *result =
        lift_complex(lift, a->type, real_operation(nest, IR_SUBTRACT, terms[0][0], terms[1][1]),
                     real_operation(nest, IR_ADD, terms[0][1], terms[1][0]));
    if (!ir_complex_products_are_plain())
        vec_push(lift->arena, &lift->products, ((struct careful_product){result, {a, b}}));
    return result;
}

struct expression *lift_operation(struct lift *lift, enum ir_operation operation, ir_type type,
                                  struct expression *a, struct expression *b, struct expression *c)
{
    struct nest *nest = lift->nest;
    struct expression *parts[2];
    if (ir_type_kind(type) != IR_COMPLEX_NUMBER)
        return expression_operation(nest, operation, type, a, b, c);
    switch (operation) {
    case IR_MULTIPLY:
        return product(lift, a, b);
    case IR_CONJUGATE:
        return lift_complex(lift, type, lift_part(lift, a, 0),
                            real_operation(nest, IR_NEGATE, lift_part(lift, a, 1), NULL));
    case IR_SELECT:
    case IR_ADD:
    case IR_SUBTRACT:
    case IR_NEGATE:
    case IR_PARENTHESIZE:
        for (int i = 0; i < 2; i++)
            parts[i] = expression_operation(
                nest, operation, ir_type_part(type), c ? a : lift_part(lift, a, i),
                b ? lift_part(lift, b, i) : NULL, c ? lift_part(lift, c, i) : NULL);
        return lift_complex(lift, type, parts[0], parts[1]);
    default:
        return expression_operation(nest, operation, type, a, b, c);
    }
}

typedef VEC(struct magnitude_check) check_list;

/* Looking at each element once must be cheap beside the nest. */
static bool add_scan(struct lift *lift, struct magnitude_check *check)
{
    const struct array *array = check->value->access->array;
    check->access = *check->value->access;
    return !array->written &&
           lift_scan(lift, check->access.site, check->access.subscripts, array->shape.count,
                     &check->scan) &&
           check->scan.count < source_depth(check->access.site->loop);
}

/* A power of two that NODE stays below, if the checks that are added to CHECKS hold. */
static int magnitude(struct lift *lift, const struct expression *node, int depth,
                     check_list *checks)
{
    struct magnitude_check check = {.value = node, .bits = ir_type_size(node->type) > 4 ? 62 : 30};
    bool is_part = expression_is(node, IR_REAL_PART) || expression_is(node, IR_IMAGINARY_PART);
    if ((is_part ? node->operands[0] : node)->kind == EXPRESSION_VALUE ||
        (node->kind == EXPRESSION_LOAD && add_scan(lift, &check))) {
        vec_push(lift->arena, checks, check);
        return check.bits;
    }
    if (depth == MAX_FACTOR_DEPTH || node->kind != EXPRESSION_OPERATION ||
        node->operation < IR_ADD || node->operation > IR_NEGATE)
        return TOO_LARGE;
    int a = magnitude(lift, node->operands[0], depth + 1, checks);
    int b = node->count == 2 ? magnitude(lift, node->operands[1], depth + 1, checks) : 0;
    return node->operation == IR_MULTIPLY ? a + b : (a > b ? a : b) + 1;
}

static void add_check(struct nest *nest, struct magnitude_check check)
{
    vec_each (known, &nest->magnitude_checks)
        if (known->value == check.value)
            return;
    vec_push(nest->arena, &nest->magnitude_checks, check);
}

static bool assume_finite(struct lift *lift, const struct expression *result)
{
    check_list checks = {0};
    int size = ir_type_size(result->operands[0]->type), most = size > 4 ? 1023 : 127;
    /* The real part has all four parts of the factors in it. */
    if (size < 4 || magnitude(lift, result->operands[0], 0, &checks) >= most)
        return false;
    vec_each (check, &checks)
        add_check(lift->nest, *check);
    return true;
}

void lift_settle_products(struct lift *lift)
{
    vec_each (each, &lift->products) {
        if (assume_finite(lift, each->result))
            continue;
        struct expression *whole =
            real_operation(lift->nest, IR_MULTIPLY, each->factors[0], each->factors[1]);
        for (int i = 0; i < 2; i++) {
            struct expression *part = each->result->operands[i];
            part->operation = i ? IR_IMAGINARY_PART : IR_REAL_PART;
            part->count = 1;
            part->operands[0] = whole;
            part->operands[1] = NULL;
        }
    }
}
