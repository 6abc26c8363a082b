/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Prints the statements of a kernel as C. */
#include "kernel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT(...) arena_format(kernel->arena, __VA_ARGS__)

static const char *expr_text(const struct kernel *kernel, const struct expr *expr);

const char *type_name(enum type type)
{
    static const char *const names[] = {"int8_t",   "uint8_t", "int16_t",  "uint16_t", "int",
                                        "unsigned", "int64_t", "uint64_t", "float",    "double"};
    return names[type];
}

const char *element_type_name(const struct kernel *kernel, const struct array *array)
{
    if (array->members == 1)
        return type_name(array->type);
    return TEXT("struct %s_tuple", type_name(array->type));
}

static const char *add_term(const struct kernel *kernel, const char *sum, int factor, int variable)
{
    const char *sign = factor < 0 ? " - " : " + ";
    if (!*sum)
        sign = factor < 0 ? "-" : "";
    if (variable == VARIABLES)
        return TEXT("%s%s%d", sum, sign, abs(factor));
    bool in_struct = variable >= COUNTERS && kernel->size_home == SIZES_IN_STRUCT;
    return TEXT("%s%s%s%s%c", sum, sign, abs(factor) == 1 ? "" : TEXT("%d * ", abs(factor)),
                in_struct ? "sizes->" : "", VARIABLE_NAMES[variable]);
}

/* Additions come first, so that no partial sum is negative unless the whole is. */
static const char *affine_text(const struct kernel *kernel, const struct affine *affine, int added)
{
    const char *sum = "";
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (int variable = 0; variable <= VARIABLES; variable++) {
            int factor = variable < VARIABLES ? affine->factor[variable] : affine->constant + added;
            if (factor * sign > 0)
                sum = add_term(kernel, sum, factor, variable);
        }
    }
    return *sum ? sum : "0";
}

static const char *grouped(const struct kernel *kernel, const char *text)
{
    return strchr(text, ' ') ? TEXT("(%s)", text) : text;
}

const char *extent_text(const struct kernel *kernel, const struct array *array, int dimension)
{
    if (!array->extent_is_passed[dimension])
        return affine_text(kernel, &array->extent[dimension], 0);
    return TEXT("%s%sextent%d", array->name, array->layout == LAYOUT_MATRIX ? "->" : "_",
                dimension);
}

static const char *flat_subscript(const struct kernel *kernel, const struct access *access)
{
    const char *text = affine_text(kernel, access->subscript, 0);
    for (int i = 1; i < access->array->rank; i++)
        text = TEXT("%s * %s + %s", grouped(kernel, text),
                    grouped(kernel, extent_text(kernel, access->array, i)),
                    affine_text(kernel, &access->subscript[i], 0));
    return text;
}

static const char *element_text(const struct kernel *kernel, const struct access *access)
{
    const struct array *array = access->array;
    if (array->layout == LAYOUT_FLAT || array->layout == LAYOUT_POINTER)
        return TEXT("%s[%s]", array->name, flat_subscript(kernel, access));
    if (array->layout == LAYOUT_MATRIX)
        return TEXT("%s->data[%s]", array->name, flat_subscript(kernel, access));
    if (array->layout == LAYOUT_RUNNING && array->number % 2)
        return TEXT("(*%s++)", array->name);
    if (array->layout == LAYOUT_RUNNING)
        return TEXT("%s[%s_next++]", array->name, array->name);
    const char *text = array->name;
    for (int i = 0; i < array->rank; i++)
        text = TEXT("%s[%s]", text, affine_text(kernel, &access->subscript[i], 0));
    return text;
}

static const char *access_text(const struct kernel *kernel, const struct access *access)
{
    const char *text =
        access->walker ? TEXT("(*%s)", access->walker) : element_text(kernel, access);
    return access->array->members == 1 ? text : TEXT("%s.%c", text, 'a' + access->member);
}

static const char *index_text(const struct kernel *kernel, const struct expr *expr)
{
    const char *text = grouped(kernel, affine_text(kernel, &expr->index, 0));
    if (expr->modulus)
        return TEXT("%s %% %d", text, expr->modulus);
    return expr->mask ? TEXT("(%s & %d)", text, expr->mask) : text;
}

/* In an integer kernel a fraction stands for an odd factor, which loses no bits. */
static const char *number_text(const struct kernel *kernel, double number)
{
    if (number == (int)number)
        return TEXT("%d", (int)number);
    if (!type_is_real(kernel->scalar_type))
        return TEXT("%d", 3 + (int)(number * 100) % 4 * 2);
    return TEXT("%g%s", number, kernel->scalar_type == F32 ? "f" : "");
}

/* The cast that makes arithmetic wrap where it might otherwise overflow. */
static const char *wrapping_cast(const struct kernel *kernel)
{
    if (type_is_real(kernel->scalar_type) || kernel->signed_arithmetic)
        return "";
    size_t widest = type_size(kernel->scalar_type);
    for (int i = 0; i < kernel->array_count; i++)
        widest = MAX(widest, type_size(kernel->arrays[i].type));
    return widest == 8 ? "(uint64_t)" : "(unsigned)";
}

static const char *operand_text(const struct kernel *kernel, const struct expr *expr)
{
    return TEXT("%s%s", wrapping_cast(kernel), expr_text(kernel, expr));
}

static bool fits_short(const struct expr *expr)
{
    return expr->kind == EXPR_ELEMENT && expr->access.array->type <= I16;
}

static const char *arithmetic_text(const struct kernel *kernel, const struct expr *expr)
{
    bool fits_int = fits_short(expr->operand[0]) && fits_short(expr->operand[1]);
    const char *left = (fits_int ? expr_text : operand_text)(kernel, expr->operand[0]);
    const char *right = (fits_int ? expr_text : operand_text)(kernel, expr->operand[1]);
    if (expr->name[0] == '/' && !type_is_real(kernel->scalar_type))
        return TEXT("(%s != 0 ? %s / %s : 1)", right, left, right);
    return TEXT("(%s %s %s)", left, expr->name, right);
}

static const char *call_text(const struct kernel *kernel, const struct expr *expr)
{
    const char *argument = expr_text(kernel, expr->operand[0]);
    if (!type_is_real(kernel->scalar_type))
        return TEXT("(%s >> 1)", argument);
    return TEXT("%s%s(%s)", expr->name, kernel->scalar_type == F32 ? "f" : "", argument);
}

static const char *condition_text(const struct kernel *kernel, const struct expr *expr)
{
    const char *(*text)(const struct kernel *, const struct expr *) =
        expr_compares_indices(expr) ? index_text : expr_text;
    return TEXT("%s %s %s", text(kernel, expr->operand[0]), expr->name,
                text(kernel, expr->operand[1]));
}

static const char *expr_text(const struct kernel *kernel, const struct expr *expr)
{
    switch (expr->kind) {
    case EXPR_NUMBER:
        return number_text(kernel, expr->number);
    case EXPR_SCALAR:
        return TEXT("%c", SCALAR_NAMES[expr->scalar]);
    case EXPR_INDEX:
        return TEXT("(%s)%s", type_name(kernel->scalar_type), index_text(kernel, expr));
    case EXPR_ELEMENT:
        return access_text(kernel, &expr->access);
    case EXPR_ARITHMETIC:
        return arithmetic_text(kernel, expr);
    case EXPR_COMPARE:
        return condition_text(kernel, expr);
    case EXPR_CALL:
        return call_text(kernel, expr);
    case EXPR_SELECT:
        return TEXT("(%s ? %s : %s)", expr_text(kernel, expr->operand[0]),
                    expr_text(kernel, expr->operand[1]), expr_text(kernel, expr->operand[2]));
    }
    abort();
}

static const char *bound_text(const struct kernel *kernel, const struct loop *loop,
                              const struct bound *bound, int added)
{
    const char *first = affine_text(kernel, bound->term, added);
    if (bound->count == 1)
        return first;
    return TEXT("%s(%s, %s)", bound == &loop->upper ? "MIN" : "MAX", first,
                affine_text(kernel, &bound->term[1], added));
}

/* The text before a loop's body and after it. */
struct loop_text {
    const char *head, *tail;
};

/* The pieces from which the forms of a loop are made. */
struct loop_words {
    char counter;
    const char *lower, *upper, *last, *advance;
};

static struct loop_text walking_loop(const struct kernel *kernel, const struct loop *loop,
                                     struct loop_words words)
{
    const struct access *access = loop->walked;
    const struct array *array = access->array;
    bool by_rows = array->rank == 2 && access->subscript[0].factor[loop->counter];
    const char *start = TEXT("%c = %s; for (%s%s *%s = &%s", words.counter, words.lower,
                             array->written ? "" : "const ", element_type_name(kernel, array),
                             access->walker, element_text(kernel, access));
    if (loop->form == FORM_NOT_EQUAL && !by_rows)
        return (struct loop_text){TEXT("%s, *end = %s + (%s - %c); %s != end; %s++, %s) {", start,
                                       access->walker, words.upper, words.counter, access->walker,
                                       access->walker, words.advance),
                                  "}"};
    return (struct loop_text){TEXT("%s; %c < %s; %s += %s, %s) {", start, words.counter,
                                   words.upper, access->walker,
                                   by_rows ? extent_text(kernel, array, 1) : "1", words.advance),
                              "}"};
}

static const char *loop_head(const struct kernel *kernel, enum loop_form form, struct loop_words w)
{
    char i = w.counter;
    switch (form) {
    case FORM_LESS:
        return TEXT("for (%c = %s; %c < %s; %s) {", i, w.lower, i, w.upper, w.advance);
    case FORM_LESS_EQUAL:
        return TEXT("for (%c = %s; %c <= %s; %s) {", i, w.lower, i, w.last, w.advance);
    case FORM_NOT_EQUAL:
        return TEXT("for (%c = %s; %c != %s; %s) {", i, w.lower, i, w.upper, w.advance);
    case FORM_DO_WHILE:
        return TEXT("%c = %s; do {", i, w.lower);
    case FORM_GUARDED_DO:
        return TEXT("%c = %s; if (%c < %s) do {", i, w.lower, i, w.upper);
    case FORM_COUNTDOWN:
        return TEXT("%c = %s; for (__typeof__(%c) left = %s - %c; left--; %s) {", i, w.lower, i,
                    w.upper, i, w.advance);
    case FORM_BYTE_WRAP:
        return TEXT("for (%c = (uint8_t)(%s + %d); %c != (uint8_t)(%s + %d); %s) {", i, w.lower,
                    BYTE_WRAP_START, i, w.upper, BYTE_WRAP_START, w.advance);
    case FORM_BIASED:
        return TEXT("for (unsigned biased = (unsigned)(%s) - 5; biased != (unsigned)(%s) - 5; "
                    "biased++) { %c = (int)(biased + 5);",
                    w.lower, w.upper, i);
    case FORM_GREATER_EQUAL:
        return TEXT("for (%c = %s; %c >= %s; %s) {", i, w.last, i, w.lower, w.advance);
    case FORM_POST_DECREMENT:
        return TEXT("%c = %s; while (%c-- > %s) {", i, w.upper, i, w.lower);
    case FORM_WRAP_BELOW_ZERO:
        return TEXT("for (%c = %s, %c--; %c < %s; %s) {", i, w.upper, i, i, w.upper, w.advance);
    }
    abort();
}

static struct loop_text loop_text(const struct kernel *kernel, const struct loop *loop)
{
    char counter = VARIABLE_NAMES[loop->counter];
    char sign = loop->reversed ? '-' : '+';
    struct loop_words words = {counter, bound_text(kernel, loop, &loop->lower, 0),
                               bound_text(kernel, loop, &loop->upper, 0),
                               bound_text(kernel, loop, &loop->upper, -1),
                               loop->step == 1 ? TEXT("%c%c%c", counter, sign, sign)
                                               : TEXT("%c %c= %d", counter, sign, loop->step)};
    if (loop->walked)
        return walking_loop(kernel, loop, words);
    bool tests_last = loop->form == FORM_DO_WHILE || loop->form == FORM_GUARDED_DO;
    return (struct loop_text){loop_head(kernel, loop->form, words),
                              tests_last ? TEXT("} while (++%c < %s);", counter, words.upper)
                                         : "}"};
}

static void print_line(int depth, const char *text)
{
    printf("%*s%s\n", 4 * depth, "", text);
}

/* A fifth of the programs have pragmas, legal or not.  They draw on numbers of their own, so that
   the rest of a seed's program does not depend on them. */
static void print_pragma(const struct kernel *kernel, const struct loop *loop, int depth)
{
    static const char *const directives[] = {"tile(3)",
                                             "tile(4, 8)",
                                             "tile(2, 5, 16)",
                                             "interchange(i, j)",
                                             "interchange(k, j)",
                                             "interchange(k, i, j)",
                                             "jam(2)",
                                             "jam(3)",
                                             "jam(5) tile(7)",
                                             "unroll(3)",
                                             "fuse",
                                             "distribute",
                                             "off"};
    struct rng own = {kernel->rng->state};
    if (!rng_percent(&own, 20))
        return;
    own.state += (uint64_t)(31 * depth + 7 * loop->counter + (int)loop->form);
    if (rng_percent(&own, 60))
        printf("#pragma weft %s\n", RNG_PICK(&own, directives));
}

static void print_loop(const struct kernel *kernel, const struct node *node, int depth)
{
    struct loop_text text = loop_text(kernel, &node->loop);
    print_pragma(kernel, &node->loop, depth);
    print_line(depth, text.head);
    print_statements(kernel, node->body, depth + 1);
    print_line(depth, text.tail);
}

static void print_if(const struct kernel *kernel, const struct node *node, int depth)
{
    print_line(depth, TEXT("if (%s) {", expr_text(kernel, node->value)));
    print_statements(kernel, node->body, depth + 1);
    if (node->otherwise) {
        print_line(depth, "} else {");
        print_statements(kernel, node->otherwise, depth + 1);
    }
    print_line(depth, "}");
}

static const char *simple_statement(const struct kernel *kernel, const struct node *node)
{
    if (node->kind == NODE_TEXT)
        return node->text;
    if (node->kind == NODE_OVERWRITE)
        return kernel->moved_array ? "*stray = moved;"
                                   : TEXT("*stray = %d;", kernel->overwritten_size);
    const char *value = (node->text[0] == '=' ? expr_text : operand_text)(kernel, node->value);
    return TEXT("%s %s %s;", expr_text(kernel, node->target), node->text, value);
}

void print_statements(const struct kernel *kernel, const struct node *first, int depth)
{
    for (const struct node *node = first; node; node = node->next) {
        if (node->kind == NODE_LOOP)
            print_loop(kernel, node, depth);
        else if (node->kind == NODE_IF)
            print_if(kernel, node, depth);
        else
            print_line(depth, simple_statement(kernel, node));
    }
}
