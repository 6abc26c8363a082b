/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model and its schedules as C-like text, for dumps and remarks. */
#include "dependence.h"

#include <inttypes.h>
#include <stdlib.h>

#include "weft/build.h"

enum { DEEPEST_EXPRESSION = 12 };

static const char *const spellings[] = {
#define OPERATION(id, code, spelling) [IR_##id] = (spelling),
#include "weft/operations.def"
#undef OPERATION
};

static const char *polynomial_text(struct nest *nest, polynomial value);

static const char *variable_text(struct nest *nest, int id)
{
    const struct variable *variable = nest_variable(nest, id);
    if (variable->source == FROM_POLYNOMIAL)
        return arena_format(nest->arena, "(%s)", polynomial_text(nest, variable->operands[0]));
    if (variable->source == FROM_OPERATION && variable->operands[1])
        return arena_format(
            nest->arena,
            spellings[variable->operation][0] == 'm' ? "%1$s(%2$s, %3$s)" : "(%2$s %1$s %3$s)",
            spellings[variable->operation], polynomial_text(nest, variable->operands[0]),
            polynomial_text(nest, variable->operands[1]));
    return variable->name ? variable->name : "?";
}

static const char *append_term(struct nest *nest, const char *sum, const struct monomial *term)
{
    int64_t size = llabs(term->coefficient);
    const char *text =
        size != 1 || term->degree == 0 ? arena_format(nest->arena, "%" PRId64, size) : NULL;
    for (int i = 0; i < term->degree; i++)
        text = arena_format(nest->arena, "%s%s%s", text ? text : "", text ? " * " : "",
                            variable_text(nest, term->factors[i]));
    if (!sum)
        return arena_format(nest->arena, "%s%s", term->coefficient < 0 ? "-" : "", text);
    return arena_format(nest->arena, "%s %c %s", sum, term->coefficient < 0 ? '-' : '+', text);
}

static const char *polynomial_text(struct nest *nest, polynomial value)
{
    const char *sum = NULL;
    for (int negative = 0; negative < 2; negative++)
        each_term (term, value)
            if (term->degree > 0 && (term->coefficient < 0) == negative)
                sum = append_term(nest, sum, term);
    if (value->count > 0 && value->terms[0].degree == 0)
        sum = append_term(nest, sum, value->terms);
    return sum ? sum : "0";
}

static const char *affine_text(struct nest *nest, struct affine function)
{
    return function.invalid ? "?"
                            : polynomial_text(nest, polynomial_of_affine(nest->arena, function));
}

static const char *condition_text(struct nest *nest, const polyhedron *set)
{
    const char *text = "";
    vec_each (constraint, set) {
        struct affine left = affine_constant(0);
        each_term (term, constraint)
            if (term->coefficient > 0)
                left = affine_add(left, affine_term(term->variable, term->coefficient));
        if (left.count == 0)
            left.constant = constraint->constant;
        text = arena_format(nest->arena, "%s%s%s >= %s", text, *text ? " && " : "",
                            affine_text(nest, left),
                            affine_text(nest, affine_subtract(left, *constraint)));
    }
    return text;
}

const char *print_access(struct nest *nest, const struct access *access)
{
    const char *text = access->array->name;
    for (int d = 0; d < access->array->shape.count && access->array->kind != ARRAY_SCALAR; d++)
        text = arena_format(nest->arena, "%s[%s]", text, affine_text(nest, access->subscripts[d]));
    return text;
}

static const char *step_text(struct nest *nest, const struct piece *piece, int index, int depth)
{
    const struct step *step = &piece->statement->steps.items[index];
    const struct expression *node = step->expression;
    const char *operands[IR_MAX_OPERANDS] = {0}, *list = "";
    if (depth > DEEPEST_EXPRESSION)
        return "...";
    for (int i = 0; i < node->count; i++) {
        operands[i] = step_text(nest, piece, step->operands[i], depth + 1);
        list = arena_format(nest->arena, "%s%s%s", list, i ? ", " : "", operands[i]);
    }
    switch (node->kind) {
    case EXPRESSION_VALUE:
        return ir_value_name(node->value) ? ir_value_name(node->value)
                                          : ir_value_text(nest->arena, node->value);
    case EXPRESSION_INDEX:
        return polynomial_text(nest, piece_translate(nest, piece, node->index));
    case EXPRESSION_TEST:
        return operands[0];
    case EXPRESSION_LOAD:
        return print_access(nest, &piece->accesses[step->access]);
    case EXPRESSION_CALL:
        return arena_format(nest->arena, "%s(%s)", ir_call_name(node->origin), list);
    default:
        break;
    }
    const char *spelling = spellings[node->operation];
    if (node->count != 2 || (spelling[0] >= 'a' && spelling[0] <= 'z'))
        return arena_format(nest->arena, "%s(%s)", spelling, list);
    return arena_format(nest->arena, depth ? "(%s %s %s)" : "%s %s %s", operands[0], spelling,
                        operands[1]);
}

static const char *piece_text(struct nest *nest, const struct piece *piece)
{
    const struct statement *statement = piece->statement;
    const char *text = step_text(nest, piece, statement->value_step, 0);
    if (statement->target)
        text = arena_format(nest->arena, "%s = %s", print_access(nest, piece_target(piece)), text);
    if (statement->predicate)
        text = arena_format(nest->arena, "if (%s) %s",
                            step_text(nest, piece, statement->predicate_step, 0), text);
    return statement->number < 0 ? text
                                 : arena_format(nest->arena, "S%d: %s", statement->number, text);
}

static const char *joined(struct nest *nest, const char *function, const char *a, const char *b)
{
    return a && b ? arena_format(nest->arena, "%s(%s, %s)", function, a, b) : a ? a : b;
}

static const char *tightest_text(struct nest *nest, const polyhedron *constraints, int variable,
                                 enum side side)
{
    const char *text = NULL;
    vec_each (constraint, constraints) {
        if (!constraint_bounds(constraint, variable, side))
            continue;
        int64_t step = llabs(affine_coefficient(constraint, variable));
        const char *bound = affine_text(
            nest, affine_scale(affine_without(*constraint, variable), side == LOWER ? -1 : 1));
        if (step != 1)
            bound = arena_format(nest->arena, "%s(%s, %" PRId64 ")",
                                 side == LOWER ? "ceil_divide" : "floor_divide", bound, step);
        text = joined(nest, side == LOWER ? "max" : "min", text, bound);
    }
    return text;
}

static const char *bound_text(struct nest *nest, const struct range *range, enum side side)
{
    const char *loosest = NULL;
    vec_each (choice, &range->choices[side])
        loosest = joined(nest, side == LOWER ? "min" : "max", loosest,
                         tightest_text(nest, choice, range->variable, side));
    return joined(nest, side == LOWER ? "max" : "min",
                  tightest_text(nest, &range->common, range->variable, side), loosest);
}

static void print_loop_header(struct nest *nest, const struct node *loop, FILE *file)
{
    const char *name = node_name(nest, loop);
    (void)fprintf(file, "for (%s = %s; %s <= %s; %s", name, bound_text(nest, &loop->range, LOWER),
                  name, bound_text(nest, &loop->range, UPPER), name);
    if (node_is_jammed(loop))
        (void)fprintf(file, " += %d) { /* jammed: %d x %d lanes */", jam_factor(&loop->jam),
                      loop->jam.copies, loop->jam.lanes);
    else
        (void)fputs("++) {", file);
    vec_each (access, &loop->promoted)
        (void)fprintf(file, " /* %s in a register */", print_access(nest, access));
    (void)fputs(loop->idiom != IDIOM_NONE ? " /* one call */\n" : "\n", file);
}

static void print_nodes(struct nest *nest, const node_list *nodes, int indent, FILE *file)
{
    vec_each (each, nodes) {
        const struct node *node = *each;
        (void)fprintf(file, "%*s", indent, "");
        if (node->guard.count > 0)
            (void)fprintf(file, "if (%s) ", condition_text(nest, &node->guard));
        if (node->piece) {
            (void)fprintf(file, "%s;\n", piece_text(nest, node->piece));
            continue;
        }
        print_loop_header(nest, node, file);
        print_nodes(nest, &node->children, indent + 2, file);
        (void)fprintf(file, "%*s}\n", indent, "");
    }
}

void print_schedule(struct nest *nest, const node_list *nodes, FILE *file)
{
    print_nodes(nest, nodes, 2, file);
}

const char *print_outline(struct nest *nest, const node_list *nodes)
{
    const char *text = "";
    vec_each (each, nodes) {
        const struct node *node = *each;
        const char *own =
            node->piece         ? arena_format(nest->arena, "S%d", node->piece->statement->number)
            : node->spans.count ? arena_format(nest->arena, "%s_tile",
                                               nest_variable(nest, node->spans.items[0])->name)
                                : node_name(nest, node);
        if (node_is_jammed(node))
            own = arena_format(nest->arena, "%s:%dx%d", own, node->jam.copies, node->jam.lanes);
        if (!node->piece)
            own = arena_format(nest->arena, node->children.count > 1 ? "%s%s {%s}" : "%s%s %s", own,
                               node->packs       ? ":packed"
                               : node->collapses ? ":collapsed"
                                                 : "",
                               print_outline(nest, &node->children));
        text = arena_format(nest->arena, "%s%s%s", text, *text ? "; " : "", own);
    }
    return text;
}

void print_assumptions(struct nest *nest, FILE *file)
{
    polyhedron all = polyhedron_intersect(nest->arena, &nest->context, &nest->limits);
    if (all.count > 0)
        (void)fprintf(file, "  %s\n", condition_text(nest, &all));
    vec_each (check, &nest->overlap_checks)
        (void)fprintf(file, "  %s does not overlap %s\n", check->written->name,
                      check->other ? check->other->name
                                   : variable_text(nest, check->loaded_variable));
    if (nest->wrap_checks.count > 0)
        (void)fputs("  no subscript wraps around\n", file);
}

static const char *distance_text(struct nest *nest, const struct link *link, int variable)
{
    struct affine distance = link_distance(nest, link, variable);
    int64_t least = 0, most = 0;
    bool has_least = link_minimum(nest, link, distance, &least);
    bool has_most = link_minimum(nest, link, affine_scale(distance, -1), &most);
    if (has_least && has_most && least == -most)
        return arena_format(nest->arena, "%" PRId64, least);
    return has_least && least >= 0 ? (least ? "+" : "0+")
           : has_most && most >= 0 ? (most ? "-" : "0-")
                                   : "*";
}

void print_dependences(struct nest *nest, const node_list *source, FILE *file)
{
    link_list links = links_within(nest, &(struct scope){0}, source);
    vec_each (link, &links) {
        const struct source_loop *common =
            source_common_loop(link->source->statement->loop, link->sink->statement->loop);
        const char *kind = !link->source_access->is_write ? "anti"
                           : link->sink_access->is_write  ? "output"
                                                          : "flow";
        (void)fprintf(file, "  %s S%d %s -> S%d %s (", kind, link->source->statement->number,
                      print_access(nest, link->source_access), link->sink->statement->number,
                      print_access(nest, link->sink_access));
        for (int depth = 1; depth <= source_depth(common); depth++)
            (void)fprintf(file, "%s%s", depth > 1 ? ", " : "",
                          distance_text(nest, link, source_counter_at(common, depth)));
        (void)fputs(")\n", file);
    }
}
