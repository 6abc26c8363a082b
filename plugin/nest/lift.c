/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The steps of lifting a region, and the last of them: the statements' final form. */
#include "lift.h"

#include <stdlib.h>

#include "weft/build.h"

bool lift_refuse_statement_count(struct lift *lift)
{
    return nest_refuse(lift->nest, 0,
                       "the nest has more than %ld assignments; raise max-statements",
                       pass_param(lift->nest->pass, PARAM_MAX_STATEMENTS));
}

static bool is_errno_call(const struct statement *statement)
{
    return statement->value->kind == EXPRESSION_CALL &&
           ir_call_effect(statement->value->origin) != IR_CALL_CONSTANT;
}

/* Calls that can only store one and the same number may run in any order.  Any others write one
   variable. */
static void order_errno_calls(struct lift *lift)
{
    unsigned effects = 0;
    vec_each (statement, &lift->nest->statements)
        if (is_errno_call(*statement))
            effects |= 1U << ir_call_effect((*statement)->value->origin);
    if (effects == 0 || effects == 1U << IR_CALL_SETS_DOMAIN || effects == 1U << IR_CALL_SETS_RANGE)
        return;
    struct array *error = arena_new(lift->arena, struct array);
    *error = (struct array){.kind = ARRAY_ERRNO, .name = "errno", .written = true};
    vec_each (statement, &lift->nest->statements)
        if (is_errno_call(*statement))
            (*statement)->errno_write = lift_scalar_access(lift, error, (*statement)->site, true);
}

/* A square root whose result is unused becomes "if (x < 0) sqrt(-1)", which serves a whole vector
   with one call. */
static void reduce_to_errno(struct nest *nest, struct statement *statement)
{
    struct expression *call = statement->value, *argument = call->operands[0];
    struct expression *in_domain =
        expression_operation(nest, IR_UNORDERED_GREATER_EQUAL, ir_boolean_type(), argument,
                             expression_value(nest, ir_zero(argument->type)), NULL);
    statement->predicate =
        expression_and(nest, statement->predicate, expression_not(nest, in_domain));
    statement->value = arena_copy(nest->arena, call, sizeof *call);
    statement->value->operands[0] =
        expression_operation(nest, IR_NEGATE, argument->type,
                             expression_value(nest, ir_one(argument->type)), NULL, NULL);
}

static bool is_read_in(struct lift *lift, const struct array *scalar,
                       const struct source_loop *loop)
{
    vec_each (statement, &lift->nest->statements) {
        if (!source_encloses(loop, (*statement)->loop) || statement_copies_onto_itself(*statement))
            continue;
        expression_list nodes =
            expression_nodes(lift->nest, (*statement)->site->predicate, (*statement)->value);
        vec_each (node, &nodes)
            if ((*node)->access && (*node)->access->array == scalar)
                return true;
    }
    return false;
}

/* A scalar that is read only after the loops needs only their last iteration. */
static void keep_last_iteration(struct lift *lift, struct statement *statement)
{
    const struct array *scalar = statement->target->array;
    for (const struct source_loop *loop = statement->loop;
         source_depth(loop) > scalar->shape.count && !is_read_in(lift, scalar, loop);
         loop = loop->parent) {
        const struct affine *upper = NULL;
        vec_each (constraint, &statement->domain) {
            if (affine_coefficient(constraint, loop->counter) == 0)
                continue;
            each_term (term, constraint)
                if (term->variable != loop->counter && nest_is_counter(lift->nest, term->variable))
                    return;
            if (constraint_bounds(constraint, loop->counter, UPPER)) {
                if (upper || affine_coefficient(constraint, loop->counter) != -1)
                    return;
                upper = constraint;
            }
        }
        if (!upper)
            return;
        statement->domain =
            polyhedron_with(lift->arena, &statement->domain, affine_scale(*upper, -1));
    }
}

/* "x = x + e", and the like, where the order of the steps cannot show in the result. */
static bool is_reorderable(struct nest *nest, const struct statement *statement)
{
    const struct expression *value = statement->value;
    if (!statement->target || value->kind != EXPRESSION_OPERATION || value->count != 2)
        return false;
    enum ir_operation operation = value->operation;
    bool commutes = operation == IR_ADD || operation == IR_MULTIPLY;
    if (ir_type_kind(value->type) == IR_INTEGER)
        commutes |= operation == IR_MIN || operation == IR_MAX ||
                    (operation >= IR_AND && operation <= IR_XOR);
    else
        commutes &= ir_type_kind(value->type) == IR_REAL && ir_may_reassociate_reals();
    int uses = 0;
    vec_each (access, &statement->accesses)
        uses += (*access)->array == statement->target->array;
    for (int i = 0; i < 2 && commutes && uses == 2; i++)
        if (value->operands[i]->access &&
            access_equal(value->operands[i]->access, statement->target))
            return !statement->predicate &&
                   !expression_uses(nest, value->operands[!i], value->operands[i]);
    return false;
}

static case_list cases_of(struct lift *lift, struct statement statement)
{
    struct nest *nest = lift->nest;
    statement.domain = statement.site->domain;
    statement.predicate = statement.site->predicate;
    if (!statement.target && ir_call_effect(statement.value->origin) == IR_CALL_SETS_DOMAIN)
        reduce_to_errno(nest, &statement);
    if (statement.target && statement.target->array->kind == ARRAY_SCALAR && !statement.predicate &&
        !is_errno_call(&statement))
        keep_last_iteration(lift, &statement);
    bool splits_values = pass_enabled(nest->pass, PASS_SPLIT);
    case_list cases =
        expression_cases(nest, (struct expression_case){statement.domain, statement.predicate,
                                                        splits_values ? statement.value : NULL});
    vec_each (part, &cases)
        part->value = splits_values ? part->value : statement.value;
    return cases;
}

static int compare_statements(const void *left, const void *right)
{
    const struct statement *a = *(struct statement *const *)left;
    const struct statement *b = *(struct statement *const *)right;
    return a->position != b->position ? a->position - b->position : a->number - b->number;
}

static bool split_statements(struct lift *lift)
{
    struct nest *nest = lift->nest;
    if (nest->statements.count == 0)
        return nest_refuse(nest, 0, "the loops compute nothing");
    order_errno_calls(lift);
    qsort(nest->statements.items, (size_t)nest->statements.count, vec_item_size(&nest->statements),
          compare_statements);
    __typeof__(nest->statements) finished = {0};
    vec_each (source, &nest->statements) {
        case_list cases = cases_of(lift, **source);
        vec_each (part, &cases) {
            struct statement *statement = arena_copy(lift->arena, *source, sizeof **source);
            statement->domain = part->domain;
            statement->predicate = part->predicate;
            statement->value = part->value;
            if (statement_copies_onto_itself(statement) || nest_is_empty(nest, &part->domain))
                continue;
            vec_push(lift->arena, &finished, statement);
            while (finished.count > 1 &&
                   lift_join_arms(nest, finished.items[finished.count - 2], vec_last(&finished)))
                finished.count--;
        }
    }
    nest->statements = finished;
    return true;
}

static bool finish_statements(struct lift *lift)
{
    struct nest *nest = lift->nest;
    lift_unroll_cycle(lift);
    if (nest->statements.count > pass_param(nest->pass, PARAM_MAX_STATEMENTS))
        return lift_refuse_statement_count(lift);
    for (int i = 0; i < nest->statements.count && !nest->refusal; i++) {
        struct statement *statement = nest->statements.items[i];
        statement->number = i;
        statement_tabulate(nest, statement);
        statement->reorderable = is_reorderable(nest, statement);
    }
    return true;
}

static bool check_errno_is_private(struct lift *lift)
{
    vec_each (statement, &lift->nest->statements)
        if (is_errno_call(*statement) && lift->may_access_errno)
            return nest_refuse(lift->nest, (*statement)->location,
                               "'%s' may set errno, which the loop may use; try -fno-math-errno",
                               ir_call_name((*statement)->value->origin));
    return true;
}

static bool simplify(struct lift *lift)
{
    lift_settle_products(lift);
    lift_simplify_accesses(lift);
    return lift_settle_scalars(lift);
}

/* All that follows lift_region. */
static bool lift_model(struct lift *lift)
{
    if (!lift_domains(lift) || !lift_check_phases(lift) || !lift_statements(lift))
        return false;
    lift_find_steps(lift);
    bool lifted = check_errno_is_private(lift) && lift_assume_loops_run(lift) &&
                  lift_subscripts(lift) && lift_assume_needs(lift) && lift_check_swaps(lift) &&
                  lift_assume_no_overlap(lift) && simplify(lift) && split_statements(lift) &&
                  finish_statements(lift);
    if (lifted)
        lift_find_temporaries(lift);
    return lifted;
}

/* Unrolling multiplies the statements, so repeating integers are looked for only where the model
   suffers without them. */
bool nest_lift(struct nest *nest, ir_loop first, ir_loop last, const struct pointer_map *foreign)
{
    const struct nest blank = *nest;
    struct lift lift = {.nest = nest, .arena = nest->arena, .foreign = foreign};
    bool lifted = lift_region(&lift, first, last) && lift_model(&lift);
    int period = 0;
    ir_loop cycle = lift.wants_phases ? lift_find_cycle(&lift, &period) : NULL;
    if (cycle) {
        *nest = blank;
        lift = (struct lift){.nest = nest, .arena = nest->arena, .foreign = foreign};
        lift_region(&lift, first, last);
        lift_begin_cycle(&lift, cycle, period);
        lifted = lift_model(&lift);
    }
    return nest_is_sound(nest) && lifted;
}
