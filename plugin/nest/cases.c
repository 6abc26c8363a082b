/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parts of a domain on which the affine tests of an expression are decided. */
#include "model.h"

enum { MAX_CASES = 16, MAX_SIDES = 6, LARGE_SIZE = 1 << 16 };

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
        result = changed ? expression_fold(nest, &copy) : node;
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
