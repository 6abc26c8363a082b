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
