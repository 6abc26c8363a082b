/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Constructors for the parts of a kernel, and the survey that lists them. */
#include "kernel.h"

#include <assert.h>
#include <string.h>

struct affine affine_variable(int variable, int constant)
{
    struct affine affine = {.constant = constant};
    affine.factor[variable] = 1;
    return affine;
}

bool affine_is_zero(const struct affine *affine)
{
    for (int variable = 0; variable < VARIABLES; variable++)
        if (affine->factor[variable])
            return false;
    return affine->constant == 0;
}

struct expr *expr_new(struct kernel *kernel, enum expr_kind kind, const char *name,
                      struct expr *left, struct expr *right)
{
    struct expr *expr = arena_alloc(kernel->arena, sizeof *expr);
    *expr = (struct expr){.kind = kind, .name = name, .operand = {left, right}};
    return expr;
}

struct expr *expr_number(struct kernel *kernel, double number)
{
    struct expr *expr = expr_new(kernel, EXPR_NUMBER, NULL, NULL, NULL);
    expr->number = number;
    return expr;
}

struct expr *expr_index(struct kernel *kernel, struct affine index)
{
    struct expr *expr = expr_new(kernel, EXPR_INDEX, NULL, NULL, NULL);
    expr->index = index;
    return expr;
}

struct expr *expr_select(struct kernel *kernel, struct expr *condition, struct expr *chosen,
                         struct expr *otherwise)
{
    struct expr *expr = expr_new(kernel, EXPR_SELECT, NULL, condition, chosen);
    expr->operand[2] = otherwise;
    return expr;
}

bool expr_compares_indices(const struct expr *expr)
{
    return expr->kind == EXPR_COMPARE && expr->operand[0]->kind == EXPR_INDEX &&
           expr->operand[1]->kind == EXPR_INDEX;
}

struct node *node_new(struct kernel *kernel, enum node_kind kind)
{
    struct node *node = arena_alloc(kernel->arena, sizeof *node);
    node->kind = kind;
    return node;
}

struct node *node_new_loop(struct kernel *kernel, int counter, struct affine lower,
                           struct affine upper)
{
    struct node *node = node_new(kernel, NODE_LOOP);
    node->loop =
        (struct loop){.counter = counter, .step = 1, .lower = {{lower}, 1}, .upper = {{upper}, 1}};
    return node;
}

static void survey_expr(struct survey *survey, struct expr *expr, const struct site *site)
{
    if (!expr)
        return;
    if (expr->kind == EXPR_ELEMENT) {
        assert(survey->use_count < MAX_USES);
        survey->uses[survey->use_count++] = (struct use){&expr->access, site};
    }
    for (int i = 0; i < COUNT_OF(expr->operand); i++)
        survey_expr(survey, expr->operand[i], site);
    /* An integer divisor is printed once more, in the test for zero. */
    if (expr->kind == EXPR_ARITHMETIC && strcmp(expr->name, "/") == 0)
        survey_expr(survey, expr->operand[1], site);
}

static void survey_statements(struct survey *survey, struct node *first, struct site around)
{
    for (struct node *node = first; node; node = node->next) {
        assert(survey->site_count < MAX_SITES);
        struct site *site = &survey->sites[survey->site_count++];
        *site = around;
        site->node = node;
        survey_expr(survey, node->target, site);
        survey_expr(survey, node->value, site);
        struct site inside = around;
        if (node->kind == NODE_LOOP)
            inside.loops[inside.depth++] = node;
        survey_statements(survey, node->body, inside);
        survey_statements(survey, node->otherwise, inside);
    }
}

const struct survey *kernel_survey(struct kernel *kernel)
{
    struct survey *survey = arena_alloc(kernel->arena, sizeof *survey);
    survey_statements(survey, kernel->body, (struct site){0});
    return survey;
}
