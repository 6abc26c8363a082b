/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Takes the condition of a branch apart, through the "and" and "or" that GCC makes of && and ||. */
#include "weft/comparisons.h"

enum { MAX_LOGIC_DEPTH = 4 };

static void add(struct comparisons *list, ir_value left, enum ir_operation relation, ir_value right)
{
    if (list->count < MAX_COMPARISONS)
        list->items[list->count++] = (struct comparison){left, relation, right};
    else
        list->are_sufficient = false;
}

static void add_relation(struct comparisons *list, struct ir_computation test, bool outcome)
{
    enum ir_operation operation = test.operation;
    ir_value a = test.operands[0], b = test.operands[1];
    if (operation == (outcome ? IR_EQUAL : IR_NOT_EQUAL)) {
        add(list, a, IR_LESS_EQUAL, b);
        add(list, b, IR_LESS_EQUAL, a);
    } else if (operation == IR_EQUAL || operation == IR_NOT_EQUAL) {
        add(list, a, IR_NOT_EQUAL, b);
    } else {
        int lesser = (operation == IR_LESS || operation == IR_LESS_EQUAL) != outcome;
        bool strict = (operation == IR_LESS || operation == IR_GREATER) == outcome;
        add(list, test.operands[lesser], strict ? IR_LESS : IR_LESS_EQUAL, test.operands[!lesser]);
    }
}

static void add_outcome(struct comparisons *list, struct ir_computation test, bool outcome,
                        int depth);

static bool is_computed(ir_value condition, int depth)
{
    ir_stmt definition = ir_value_definition(condition);
    return definition && depth < MAX_LOGIC_DEPTH && ir_stmt_kind(definition) == IR_STMT_OPERATION;
}

static void add_truth(struct comparisons *list, ir_value condition, bool truth, int depth)
{
    if (is_computed(condition, depth))
        add_outcome(list, ir_stmt_computation(ir_value_definition(condition)), truth, depth + 1);
    else
        list->are_sufficient = false;
}

static void add_outcome(struct comparisons *list, struct ir_computation test, bool outcome,
                        int depth)
{
    enum ir_operation operation = test.operation;
    ir_value a = test.operands[0], b = test.operands[1];
    enum ir_type_kind kind = ir_type_kind(ir_value_type(a));
    int64_t truth = 0;
    if (kind == IR_BOOLEAN && operation == (outcome ? IR_AND : IR_OR)) {
        add_truth(list, a, outcome, depth);
        add_truth(list, b, outcome, depth);
    } else if (kind == IR_BOOLEAN && (operation == IR_EQUAL || operation == IR_NOT_EQUAL) &&
               ir_value_as_integer(b, &truth) && is_computed(a, depth)) {
        add_truth(list, a, outcome == ((operation == IR_EQUAL) == (truth != 0)), depth);
    } else if (kind <= IR_POINTER && operation >= IR_LESS && operation <= IR_NOT_EQUAL) {
        add_relation(list, test, outcome);
    } else {
        list->are_sufficient = false;
    }
}

struct comparisons comparisons_on_edge(ir_edge edge)
{
    ir_stmt branch = ir_last_stmt(ir_edge_source(edge));
    struct comparisons list = {.are_sufficient = branch && ir_stmt_kind(branch) == IR_STMT_BRANCH};
    if (list.are_sufficient)
        add_outcome(&list, ir_stmt_computation(branch), ir_edge_is_true(edge), 0);
    return list;
}

static bool is_result_of(ir_value value, enum ir_operation operation, int depth,
                         struct ir_computation *parts)
{
    if (!is_computed(value, depth))
        return false;
    *parts = ir_stmt_computation(ir_value_definition(value));
    return parts->operation == operation;
}

/* "(i | j) >= 0" is how GCC says that neither is negative. */
static bool is_sign_test(struct comparison order)
{
    int64_t least = 0;
    return !ir_type_is_unsigned(ir_value_type(order.right)) &&
           ir_value_as_integer(order.left, &least) && least == -(order.relation == IR_LESS);
}

static void add_parts(struct comparisons *list, struct comparison whole, int depth)
{
    struct ir_computation parts;
    bool is_order = whole.relation != IR_NOT_EQUAL;
    if (is_order && is_result_of(whole.left, IR_MAX, depth, &parts))
        for (int i = 0; i < 2; i++)
            add_parts(list, (struct comparison){parts.operands[i], whole.relation, whole.right},
                      depth + 1);
    else if (is_order && (is_result_of(whole.right, IR_MIN, depth, &parts) ||
                          (is_sign_test(whole) && is_result_of(whole.right, IR_OR, depth, &parts))))
        for (int i = 0; i < 2; i++)
            add_parts(list, (struct comparison){whole.left, whole.relation, parts.operands[i]},
                      depth + 1);
    else
        add(list, whole.left, whole.relation, whole.right);
}

struct comparisons comparisons_of_check(ir_edge edge)
{
    struct comparisons wholes = comparisons_on_edge(edge);
    struct comparisons list = {.are_sufficient = wholes.are_sufficient};
    for (int i = 0; i < wholes.count; i++)
        add_parts(&list, wholes.items[i], 0);
    return list;
}

bool comparison_orders_integers(const struct comparison *comparison)
{
    ir_type type = ir_value_type(comparison->left);
    return comparison->relation != IR_NOT_EQUAL && ir_type_kind(type) == IR_INTEGER &&
           ir_type_precision(type) <= 64;
}

bool comparisons_order_integers(const struct comparisons *list)
{
    bool all_do = list->are_sufficient;
    for (int i = 0; i < list->count; i++)
        all_do &= comparison_orders_integers(&list->items[i]);
    return all_do;
}
