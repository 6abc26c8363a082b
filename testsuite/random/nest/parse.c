/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reads the notation of shapes.c, which is C with these changes:

     for i LOWER,UPPER STATEMENT     UPPER is excluded; "rof" runs downward
     if CONDITION STATEMENT          without parentheses
     [CONDITION ? A : B]             and min(A, B), max(A, B)

   A capital is an array, and T a local one; the same letter with another rank is another array. */
#include "kernel.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct parser {
    struct kernel *kernel;
    const char *next;
};

static struct expr *parse_sum(struct parser *parser);
static struct node *parse_statement(struct parser *parser);

static char peek(struct parser *parser)
{
    while (*parser->next == ' ')
        parser->next++;
    return *parser->next;
}

static bool accept(struct parser *parser, const char *token)
{
    if (!peek(parser) || strncmp(parser->next, token, strlen(token)) != 0)
        return false;
    parser->next += strlen(token);
    return true;
}

static void expect(struct parser *parser, const char *token)
{
    if (!accept(parser, token))
        abort();
}

/* TOKENS ends with null, which is also the result if none is next. */
static const char *accept_any(struct parser *parser, const char *const *tokens)
{
    while (*tokens && !accept(parser, *tokens))
        tokens++;
    return *tokens;
}

/* The place of the next letter in NAMES, or -1. */
static int accept_letter(struct parser *parser, const char *names)
{
    const char *found = peek(parser) ? strchr(names, *parser->next) : NULL;
    if (!found)
        return -1;
    parser->next++;
    return (int)(found - names);
}

static double parse_number(struct parser *parser)
{
    char *end = NULL;
    double number = strtod(parser->next, &end);
    assert(end != parser->next);
    parser->next = end;
    return number;
}

static struct affine parse_affine(struct parser *parser)
{
    struct affine affine = {0};
    for (int sign = 1; sign;) {
        int variable = accept_letter(parser, VARIABLE_NAMES);
        if (variable >= 0)
            affine.factor[variable] += sign;
        else
            affine.constant += sign * (int)parse_number(parser);
        sign = accept(parser, "-") ? -1 : accept(parser, "+");
    }
    return affine;
}

static struct array *find_array(struct kernel *kernel, char letter, int rank)
{
    const char *name = arena_format(kernel->arena, "%c%d", letter, rank);
    for (int i = 0; i < kernel->array_count; i++)
        if (strcmp(kernel->arrays[i].name, name) == 0)
            return &kernel->arrays[i];
    assert(kernel->array_count < MAX_ARRAYS);
    struct array *array = &kernel->arrays[kernel->array_count];
    *array = (struct array){.name = name,
                            .number = kernel->array_count++,
                            .rank = rank,
                            .members = 1,
                            .layout = letter == 'T' ? LAYOUT_LOCAL : LAYOUT_FLAT};
    return array;
}

static struct expr *parse_element(struct parser *parser)
{
    struct expr *expr = expr_new(parser->kernel, EXPR_ELEMENT, NULL, NULL, NULL);
    char letter = *parser->next++;
    int rank = 0;
    while (accept(parser, "[")) {
        expr->access.subscript[rank++] = parse_affine(parser);
        expect(parser, "]");
    }
    expr->access.array = find_array(parser->kernel, letter, rank);
    return expr;
}

static struct expr *parse_comparand(struct parser *parser, bool is_index)
{
    return is_index ? expr_index(parser->kernel, parse_affine(parser)) : parse_sum(parser);
}

static struct expr *parse_condition(struct parser *parser)
{
    static const char *const relations[] = {"==", "!=", "<=", ">=", "<", ">", NULL};
    bool is_index = strchr(VARIABLE_NAMES, peek(parser)) != NULL;
    struct expr *left = parse_comparand(parser, is_index);
    const char *relation = accept_any(parser, relations);
    struct expr *right = parse_comparand(parser, is_index);
    return expr_new(parser->kernel, EXPR_COMPARE, relation, left, right);
}

static struct expr *parse_sum_before(struct parser *parser, const char *closing)
{
    struct expr *expr = parse_sum(parser);
    expect(parser, closing);
    return expr;
}

static struct expr *parse_select(struct parser *parser)
{
    struct expr *condition = parse_condition(parser);
    expect(parser, "?");
    struct expr *chosen = parse_sum_before(parser, ":");
    return expr_select(parser->kernel, condition, chosen, parse_sum_before(parser, "]"));
}

static struct expr *parse_extremum(struct parser *parser, const char *relation)
{
    struct expr *left = parse_sum_before(parser, ",");
    struct expr *right = parse_sum_before(parser, ")");
    struct expr *condition = expr_new(parser->kernel, EXPR_COMPARE, relation, left, right);
    return expr_select(parser->kernel, condition, left, right);
}

static struct expr *parse_leaf(struct parser *parser)
{
    if (isupper((unsigned char)peek(parser)))
        return parse_element(parser);
    int variable = accept_letter(parser, VARIABLE_NAMES);
    if (variable >= 0)
        return expr_index(parser->kernel, affine_variable(variable, 0));
    int scalar = accept_letter(parser, SCALAR_NAMES);
    if (scalar < 0)
        return expr_number(parser->kernel, parse_number(parser));
    struct expr *expr = expr_new(parser->kernel, EXPR_SCALAR, NULL, NULL, NULL);
    expr->scalar = scalar;
    return expr;
}

static struct expr *parse_factor(struct parser *parser)
{
    static const char *const functions[] = {"sqrt", "fabs", NULL};
    const char *function = accept_any(parser, functions);
    if (function)
        return expr_new(parser->kernel, EXPR_CALL, function, parse_factor(parser), NULL);
    if (accept(parser, "min("))
        return parse_extremum(parser, "<");
    if (accept(parser, "max("))
        return parse_extremum(parser, ">");
    if (accept(parser, "["))
        return parse_select(parser);
    return accept(parser, "(") ? parse_sum_before(parser, ")") : parse_leaf(parser);
}

static struct expr *parse_chain(struct parser *parser, const char *const *operators,
                                struct expr *(*parse_operand)(struct parser *))
{
    struct expr *expr = parse_operand(parser);
    for (const char *name = accept_any(parser, operators); name;
         name = accept_any(parser, operators))
        expr = expr_new(parser->kernel, EXPR_ARITHMETIC, name, expr, parse_operand(parser));
    return expr;
}

static struct expr *parse_product(struct parser *parser)
{
    static const char *const operators[] = {"*", "/", NULL};
    return parse_chain(parser, operators, parse_factor);
}

static struct expr *parse_sum(struct parser *parser)
{
    static const char *const operators[] = {"+", "-", NULL};
    return parse_chain(parser, operators, parse_product);
}

static struct node *parse_loop(struct parser *parser, bool reversed)
{
    int counter = accept_letter(parser, VARIABLE_NAMES);
    struct affine lower = parse_affine(parser);
    expect(parser, ",");
    struct node *node = node_new_loop(parser->kernel, counter, lower, parse_affine(parser));
    node->loop.reversed = reversed;
    node->body = parse_statement(parser);
    return node;
}

static struct node *parse_if(struct parser *parser)
{
    struct node *node = node_new(parser->kernel, NODE_IF);
    node->value = parse_condition(parser);
    node->body = parse_statement(parser);
    if (accept(parser, "else"))
        node->otherwise = parse_statement(parser);
    return node;
}

static struct node *parse_assignment(struct parser *parser)
{
    static const char *const operators[] = {"=", "+=", "-=", "*=", NULL};
    struct node *node = node_new(parser->kernel, NODE_ASSIGN);
    node->target = parse_leaf(parser);
    node->text = accept_any(parser, operators);
    node->value = parse_sum_before(parser, ";");
    return node;
}

static struct node *parse_block(struct parser *parser)
{
    if (!peek(parser) || accept(parser, "}"))
        return NULL;
    struct node *first = parse_statement(parser);
    assert(first && !first->next);
    first->next = parse_block(parser);
    return first;
}

static struct node *parse_statement(struct parser *parser)
{
    if (accept(parser, "{"))
        return parse_block(parser);
    if (accept(parser, "for"))
        return parse_loop(parser, false);
    if (accept(parser, "rof"))
        return parse_loop(parser, true);
    return accept(parser, "if") ? parse_if(parser) : parse_assignment(parser);
}

void kernel_parse(struct kernel *kernel, const char *shape)
{
    struct parser parser = {kernel, shape};
    kernel->body = parse_block(&parser);
}
