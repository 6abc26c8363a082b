/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What `dump=normalize` shows: the equations, and their solution as a program of if and while. */
#include <string.h>

#include "equations.h"

struct printer {
    FILE *file;
    struct arena *arena;
    const struct solution *solution;
    int depth;
};

__attribute__((format(printf, 2, 3))) static void line(const struct printer *printer,
                                                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(printer->file, "%*s", 2 * printer->depth, "");
    vfprintf(printer->file, format, arguments);
    fputc('\n', printer->file);
    va_end(arguments);
}

/* Conditions */

static const char *guard_text(struct arena *arena, const struct guard *guard, bool is_factor)
{
    if (guard->kind == GUARD_PREDICATE)
        return arena_format(arena, "%sp%d", guard->is_negated ? "!" : "", guard->predicate->number);
    bool is_and = guard->kind == GUARD_AND, needs_brackets = is_factor && !is_and;
    const char *left = guard_text(arena, guard->left, is_and);
    return arena_format(arena, "%s%s %s %s%s", needs_brackets ? "(" : "", left,
                        is_and ? "&&" : "||", guard_text(arena, guard->right, is_and),
                        needs_brackets ? ")" : "");
}

static const char *test_text(struct arena *arena, const struct node *test)
{
    if (test->kind == NODE_GUARD_TEST)
        return guard_text(arena, test->guard, false);
    return arena_format(arena, test->kind == NODE_ENTRY_TEST ? "entry <= %d" : "selector == %d",
                        test->value);
}

static const char *cases_text(struct arena *arena, ir_stmt choice, ir_edge edge)
{
    const char *text = ir_value_text(arena, ir_stmt_computation(choice).operands[0]);
    const char *separator = " is ";
    int count = ir_switch_case_count(choice);
    for (int i = 1; i <= count; i++) {
        struct ir_case label = ir_switch_case(choice, i % count);
        if (label.edge != edge)
            continue;
        text = arena_format(arena, "%s%s%s", text, separator,
                            label.low ? ir_value_text(arena, label.low) : "no other case");
        if (label.low && !ir_values_match(label.low, label.high))
            text = arena_format(arena, "%s ... %s", text, ir_value_text(arena, label.high));
        separator = " or ";
    }
    return text;
}

/* When ARC is taken.  Of the two arcs of a branch or test it must be the first. */
static const char *condition_text(struct arena *arena, const struct arc *arc)
{
    if (node_is_test(arc->source))
        return test_text(arena, arc->source);
    ir_stmt last = ir_last_stmt(arc->source->block);
    if (ir_stmt_kind(last) == IR_STMT_SWITCH)
        return cases_text(arena, last, arc->edge);
    if (ir_stmt_kind(last) != IR_STMT_BRANCH)
        return arena_format(arena, "that %s to B%d",
                            ir_edge_is_special(arc->edge) ? "throws" : "leads",
                            ir_block_number(ir_edge_target(arc->edge)));
    const char *text = strchr(ir_stmt_text(arena, last), '(') + 1;
    return arena_format(arena, "%.*s", (int)strlen(text) - 1, text);
}

/* Equations */

static void print_equation(FILE *file, struct arena *arena, const struct node *node)
{
    fprintf(file, "x%d =", node->number);
    if (node->block)
        fprintf(file, " B%d;", ir_block_number(node->block));
    vec_each (arc, &node->out) {
        if (*arc != vec_last(&node->out))
            fprintf(file, " if (%s)", condition_text(arena, *arc));
        if ((*arc)->entry)
            fprintf(file, " entry = %d,", (*arc)->entry);
        fprintf(file, " x%d%s", (*arc)->target->number,
                *arc != vec_last(&node->out) ? " else" : "");
    }
    fputc('\n', file);
}

void flow_print_equations(FILE *file, const struct flow *flow)
{
    vec_each (node, &flow->nodes) {
        struct arena_mark scratch = arena_mark(flow->arena);
        print_equation(file, flow->arena, *node);
        arena_release(flow->arena, scratch);
    }
}

/* The program */

static void print_sequence(struct printer *printer, const struct term *term);

static void print_nested(struct printer *printer, const struct term *term)
{
    printer->depth++;
    print_sequence(printer, term);
    printer->depth--;
}

static void print_statements(const struct printer *printer, const struct node *node)
{
    if (!node->block || node->block == ir_entry_block())
        return;
    line(printer, "/* B%d%s */", ir_block_number(node->block),
         node->kind == NODE_COPY ? ", copied" : "");
    for (ir_stmt phi = ir_first_phi(node->block); phi; phi = ir_next_phi(phi))
        line(printer, "%s", ir_stmt_text(printer->arena, phi));
    for (ir_stmt stmt = ir_first_stmt(node->block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_stmt_kind(stmt) != IR_STMT_BRANCH && ir_stmt_kind(stmt) != IR_STMT_SWITCH)
            line(printer, "%s", ir_stmt_text(printer->arena, stmt));
}

static bool sets_selector(const struct printer *printer, const struct term *leaf)
{
    return printer->solution->factorization == BY_SELECTOR && leaf->unknown &&
           term_start(leaf) != leaf->unknown;
}

/* The loop without a test of its own whose iteration LEAF ends, or null. */
static const struct term *loop_ended_by(const struct term *leaf)
{
    const struct term *to = leaf->falls_to;
    if (!to || to->parent == leaf || to->kind == TERM_CODE)
        return NULL;
    if (to->kind == TERM_LEAF)
        return to->parent;
    return to->stamp < leaf->stamp ? to : NULL;
}

static bool is_silent(const struct printer *printer, const struct term *leaf)
{
    return !leaf->next && !leaf->arc->entry && !sets_selector(printer, leaf) &&
           !loop_ended_by(leaf);
}

static const char *arm_condition(const struct printer *printer, const struct term *arm)
{
    return arm->predicate ? arena_format(printer->arena, "p%d", arm->predicate->number)
                          : condition_text(printer->arena, arm->arc);
}

static void print_choice(struct printer *printer, const struct term *code)
{
    vec_each (arm, &code->arms)
        if ((*arm)->predicate)
            line(printer, "p%d = %s;", (*arm)->predicate->number,
                 condition_text(printer->arena, (*arm)->arc));
    if (code->arms.count == 2 && is_silent(printer, code->arms.items[0])) {
        line(printer, "if (!(%s)) {", arm_condition(printer, code->arms.items[0]));
        print_nested(printer, code->arms.items[1]);
        line(printer, "}");
        return;
    }
    for (int i = 0; i < code->arms.count; i++) {
        const struct term *arm = code->arms.items[i];
        if (i < code->arms.count - 1)
            line(printer, "%sif (%s) {", i > 0 ? "} else " : "", arm_condition(printer, arm));
        else if (!is_silent(printer, arm))
            line(printer, "} else {");
        print_nested(printer, arm);
    }
    line(printer, "}");
}

static void print_code(struct printer *printer, const struct term *code)
{
    print_statements(printer, code->node);
    if (code->arms.count == 1)
        print_sequence(printer, code->arms.items[0]);
    else if (code->arms.count > 1)
        print_choice(printer, code);
}

static void print_loop(struct printer *printer, const struct term *loop)
{
    line(printer,
         loop->node ? "do {" : "do { /* has one exit already: `again` is only for show */");
    print_nested(printer, loop->arms.items[0]);
    line(printer, "} while (%s);", loop->node ? test_text(printer->arena, loop->node) : "again");
}

static void print_leaf(const struct printer *printer, const struct term *leaf)
{
    if (leaf->arc && leaf->arc->entry)
        line(printer, "entry = %d;", leaf->arc->entry);
    if (sets_selector(printer, leaf))
        line(printer, "selector = %d;", leaf->unknown->number);
    if (loop_ended_by(leaf))
        line(printer, "again = %s;", leaf->falls_to->kind == TERM_LOOP ? "true" : "false");
}

static void print_sequence(struct printer *printer, const struct term *term)
{
    for (; term; term = term->next) {
        struct arena_mark scratch = arena_mark(printer->arena);
        if (term->kind == TERM_CODE)
            print_code(printer, term);
        else if (term->kind == TERM_LOOP)
            print_loop(printer, term);
        else
            print_leaf(printer, term);
        arena_release(printer->arena, scratch);
    }
}

void solution_print(FILE *file, struct arena *arena, const struct solution *solution)
{
    fputs("\nOrder of resolution:", file);
    vec_each (node, &solution->order)
        fprintf(file, " x%d", (*node)->number);
    fputs("\n\nSolution:\n", file);
    struct printer printer = {file, arena, solution, 1};
    print_sequence(&printer, solution->program);
}
