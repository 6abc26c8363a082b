/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The model's variables, context and source loops. */
#include "model.h"

bool nest_refuse(struct nest *nest, ir_location where, const char *format, ...)
{
    if (nest->refusal)
        return false;
    va_list arguments;
    va_start(arguments, format);
    nest->refusal = arena_vformat(nest->arena, format, arguments);
    va_end(arguments);
    nest->refusal_location = where ? where : nest->location;
    return false;
}

bool nest_is_sound(struct nest *nest)
{
    if (solver_failed(nest->solver)) {
        /* Any other refusal may be no more than the cautious answer of a failed solver. */
        nest->refusal = NULL;
        nest_refuse(nest, nest->location,
                    "the analysis ran out of its budget of %ld operations; raise isl-budget",
                    pass_param(nest->pass, PARAM_ISL_BUDGET));
    }
    return !nest->refusal;
}

struct variable *nest_variable(const struct nest *nest, int variable)
{
    return nest->variables.items[variable];
}

int nest_add_variable(struct nest *nest, struct variable variable)
{
    vec_push(nest->arena, &nest->variables, arena_copy(nest->arena, &variable, sizeof variable));
    return nest->variables.count - 1;
}

int nest_add_counter(struct nest *nest, const char *name)
{
    return nest_add_variable(nest, (struct variable){.kind = VARIABLE_COUNTER, .name = name});
}

bool nest_is_counter(const struct nest *nest, int variable)
{
    return nest_variable(nest, variable)->kind == VARIABLE_COUNTER;
}

bool nest_mentions_counter(const struct nest *nest, const struct affine *function)
{
    each_term (term, function)
        if (nest_is_counter(nest, term->variable))
            return true;
    return false;
}

variable_list nest_counters_in(struct nest *nest, const polyhedron *set)
{
    variable_list counters = {0};
    vec_each (constraint, set)
        each_term (term, constraint)
            if (nest_is_counter(nest, term->variable) &&
                !variable_list_has(&counters, term->variable))
                vec_push(nest->arena, &counters, term->variable);
    return counters;
}

int nest_take_base(struct nest *nest, polynomial *address)
{
    int base = NO_VARIABLE;
    if (!*address)
        return NO_VARIABLE;
    each_term (term, *address)
        for (int i = 0; i < term->degree; i++) {
            enum variable_kind kind = nest_variable(nest, term->factors[i])->kind;
            if (kind == VARIABLE_PARAMETER || kind == VARIABLE_COUNTER)
                continue;
            if (kind == VARIABLE_RECURRENCE || base != NO_VARIABLE || term->degree != 1 ||
                term->coefficient != 1)
                return NO_VARIABLE;
            base = term->factors[i];
        }
    *address = polynomial_without(nest->arena, *address, base);
    return base;
}

bool nest_implies(struct nest *nest, const polyhedron *set, struct affine constraint)
{
    struct arena_mark mark = arena_mark(nest->arena);
    polyhedron known = polyhedron_intersect(nest->arena, set, &nest->context);
    bool implied = solver_implies(nest->solver, &known, constraint);
    arena_release(nest->arena, mark);
    return implied;
}

bool nest_is_empty(struct nest *nest, const polyhedron *set)
{
    return nest_implies(nest, set, affine_constant(-1));
}

bool array_is_in_memory(const struct array *array)
{
    return array->kind == ARRAY_MEMORY || array->kind == ARRAY_ROWS;
}

bool access_mentions(const struct access *access, int variable)
{
    for (int d = 0; d < access->array->shape.count; d++)
        if (affine_coefficient(&access->subscripts[d], variable) != 0)
            return true;
    return false;
}

bool access_equal(const struct access *a, const struct access *b)
{
    if (a->array != b->array || !ir_types_match(a->cell.type, b->cell.type))
        return false;
    for (int d = 0; d < a->array->shape.count; d++)
        if (!affine_equal(&a->subscripts[d], &b->subscripts[d]))
            return false;
    return true;
}

void access_add_overlap(struct arena *arena, polyhedron *set, const struct access *a,
                        const struct access *b)
{
    for (int d = 0; d < a->array->shape.count; d++) {
        bool is_last = d == a->array->shape.count - 1;
        struct affine gap = affine_subtract(a->subscripts[d], b->subscripts[d]);
        polyhedron_add(arena, set, affine_offset(gap, is_last ? a->width - 1 : 0));
        polyhedron_add(arena, set,
                       affine_offset(affine_scale(gap, -1), is_last ? b->width - 1 : 0));
    }
}

static int step_of(const expression_list *nodes, const struct expression *node)
{
    for (int i = 0; i < nodes->count; i++)
        if (nodes->items[i] == node)
            return i;
    return -1;
}

/* Users come after their operands, so one backward sweep reaches them all. */
static void mark_certain_steps(struct statement *statement)
{
    struct step *steps = statement->steps.items;
    steps[statement->predicate ? statement->predicate_step : statement->value_step].certain = true;
    for (int i = statement->steps.count - 1; i >= 0; i--) {
        const struct expression *node = steps[i].expression;
        steps[i].certain |= node->site && !node->site->conditional;
        int evaluated = expression_is(node, IR_SELECT) ? 1 : node->count;
        for (int j = 0; j < evaluated && steps[i].certain; j++)
            steps[steps[i].operands[j]].certain = true;
    }
}

void statement_tabulate(struct nest *nest, struct statement *statement)
{
    expression_list nodes = expression_nodes(nest, statement->predicate, statement->value);
    vec_each (node, &nodes) {
        struct step step = {.expression = *node, .access = statement->accesses.count};
        for (int i = 0; i < (*node)->count; i++)
            step.operands[i] = step_of(&nodes, (*node)->operands[i]);
        vec_push(nest->arena, &statement->steps, step);
        if ((*node)->kind == EXPRESSION_LOAD)
            vec_push(nest->arena, &statement->accesses, (*node)->access);
    }
    if (statement->errno_write)
        vec_push(nest->arena, &statement->accesses, statement->errno_write);
    if (statement->target)
        vec_push(nest->arena, &statement->accesses, statement->target);
    statement->predicate_step = step_of(&nodes, statement->predicate);
    statement->value_step = step_of(&nodes, statement->value);
    mark_certain_steps(statement);
}

bool statement_needs_branch(const struct statement *statement)
{
    vec_each (step, &statement->steps)
        if (!step->certain && expression_may_trap(step->expression))
            return true;
    return false;
}

bool statement_copies_onto_itself(const struct statement *statement)
{
    return statement->target && statement->target->array->kind == ARRAY_SCALAR &&
           statement->value->kind == EXPRESSION_LOAD &&
           statement->value->access->array == statement->target->array;
}

int source_depth(const struct source_loop *loop)
{
    return loop ? loop->depth : 0;
}

const struct source_loop *source_common_loop(const struct source_loop *a,
                                             const struct source_loop *b)
{
    while (a && b && a != b)
        if (a->depth > b->depth)
            a = a->parent;
        else
            b = b->parent;
    return a == b ? a : NULL;
}

bool source_encloses(const struct source_loop *outer, const struct source_loop *inner)
{
    return source_common_loop(outer, inner) == outer;
}

int source_counter_at(const struct source_loop *loop, int depth)
{
    while (loop->depth > depth)
        loop = loop->parent;
    return loop->counter;
}
