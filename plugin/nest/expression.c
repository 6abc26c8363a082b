/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The expressions that statements compute.  They form a graph without cycles. */
#include "model.h"

#include "weft/build.h"

enum { MAX_CASES = 16, MAX_SIDES = 6, LARGE_SIZE = 1 << 16 };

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
    struct expression *folded = fold_logic(nest, &node);
    return folded ? folded : make(nest, node);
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

/* NODE with each test that DOMAIN decides replaced by its outcome. */
static struct expression *decide_tests(struct nest *nest, struct expression *node,
                                       const polyhedron *domain, struct pointer_map *done)
{
    if (!node || node->count == 0)
        return node;
    struct expression *result = pointer_map_get(done, node);
    if (result)
        return result;
    struct expression copy = *node;
    result = node;
    if (node->kind != EXPRESSION_TEST) {
        bool changed = false;
        for (int i = 0; i < node->count; i++) {
            copy.operands[i] = decide_tests(nest, node->operands[i], domain, done);
            changed |= copy.operands[i] != node->operands[i];
        }
        struct expression *folded = changed ? fold_logic(nest, &copy) : node;
        result = folded ? folded : make(nest, copy);
    } else if (nest_implies(nest, domain, *node->test)) {
        result = expression_truth(nest, true);
    } else if (nest_implies(nest, domain, affine_complement(*node->test))) {
        result = expression_truth(nest, false);
    }
    pointer_map_put(nest->arena, done, node, result);
    return result;
}

static const struct affine *first_test(struct nest *nest, const struct expression_case *part)
{
    expression_list nodes = expression_nodes(nest, part->predicate, part->value);
    vec_each (node, &nodes)
        if ((*node)->kind == EXPRESSION_TEST)
            return (*node)->test;
    return NULL;
}

/* Folds the tests that PART's domain decides; false if its predicate then never holds. */
static bool decide_case(struct nest *nest, struct expression_case *part)
{
    struct pointer_map done = {0};
    part->predicate = decide_tests(nest, part->predicate, &part->domain, &done);
    if (expression_is_truth(part->predicate, false))
        return false;
    if (expression_is_truth(part->predicate, true))
        part->predicate = NULL;
    part->value = decide_tests(nest, part->value, &part->domain, &done);
    return true;
}

static bool add_cases(struct nest *nest, struct expression_case part, case_list *cases, int *steps)
{
    if (!decide_case(nest, &part))
        return true;
    const struct affine *test = first_test(nest, &part);
    if (!test) {
        vec_push(nest->arena, cases, part);
        return cases->count <= MAX_CASES;
    }
    if (++*steps > 3 * MAX_CASES)
        return false;
    struct expression_case other = part;
    other.domain = polyhedron_with(nest->arena, &part.domain, affine_complement(*test));
    part.domain = polyhedron_with(nest->arena, &part.domain, *test);
    return add_cases(nest, part, cases, steps) && add_cases(nest, other, cases, steps);
}

/* TEST as it reads halfway through the range of its outermost counter, if that range is long. */
static double at_midpoint(struct nest *nest, const polyhedron *domain, const struct affine *test)
{
    int counter = NO_VARIABLE;
    each_term (term, test)
        if (counter == NO_VARIABLE && nest_is_counter(nest, term->variable))
            counter = term->variable;
    vec_each (upper, domain) {
        if (counter == NO_VARIABLE || affine_coefficient(upper, counter) != -1)
            continue;
        double value = (double)test->constant, last = (double)upper->constant;
        each_term (size, upper)
            if (size->coefficient > 0) {
                last += LARGE_SIZE * (double)size->coefficient;
                value += LARGE_SIZE * (double)affine_coefficient(test, size->variable);
            }
        return value + (double)affine_coefficient(test, counter) * last / 2;
    }
    return 0;
}

/* Tests such as those at the edges of an image come out the same nearly everywhere.  That part gets
   a case in which they are decided, and each side of it one in which most are not. */
static bool add_interior(struct nest *nest, struct expression_case whole, case_list *cases)
{
    expression_list nodes = expression_nodes(nest, whole.predicate, whole.value);
    polyhedron tests = {0};
    vec_each (node, &nodes)
        if ((*node)->kind == EXPRESSION_TEST)
            polyhedron_add(nest->arena, &tests,
                           at_midpoint(nest, &whole.domain, (*node)->test) >= 0
                               ? *(*node)->test
                               : affine_complement(*(*node)->test));
    polyhedron interior = polyhedron_intersect(nest->arena, &whole.domain, &tests);
    polyhedron known = polyhedron_intersect(nest->arena, &whole.domain, &nest->context);
    if (nest_is_empty(nest, &interior))
        return false;
    tests = solver_simplify(nest->solver, &tests, &known);
    if (tests.count > MAX_SIDES)
        return false;
    vec_each (test, &tests) {
        struct expression_case side = whole;
        side.domain = polyhedron_with(nest->arena, &whole.domain, affine_complement(*test));
        if (decide_case(nest, &side))
            vec_push(nest->arena, cases, side);
        whole.domain = polyhedron_with(nest->arena, &whole.domain, *test);
    }
    if (decide_case(nest, &whole))
        vec_push(nest->arena, cases, whole);
    return true;
}

case_list expression_cases(struct nest *nest, struct expression_case whole)
{
    case_list cases = {0};
    int steps = 0;
    if (!add_cases(nest, whole, &cases, &steps)) {
        cases.count = 0;
        if (!add_interior(nest, whole, &cases))
            vec_push(nest->arena, &cases, whole);
    }
    return cases;
}
