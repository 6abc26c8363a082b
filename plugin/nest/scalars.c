/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Settles what each statement computes for itself and what it reads from a scalar.

   Repeating a load inside the statement that uses it keeps nests perfect: in
       r = a[i][k]; for (j...) c[i][j] += r * b[k][j];
   r needs no statement.  That is wrong if the element can be overwritten on the way, and wasteful
   if the value is costly; then it gets a scalar, written where the source computes it. */
#include "lift.h"

#include <assert.h>
#include <limits.h>

enum { MAX_REPEATED_OPERATIONS = 4 };

static bool precedes(const struct statement *a, const struct statement *b)
{
    return a->position != b->position ? a->position < b->position : a->number < b->number;
}

/* The two share the counters of the loops around LOAD, so this asks about one iteration. */
static bool may_write(struct lift *lift, const struct statement *writer, const struct access *load)
{
    polyhedron both = polyhedron_intersect(lift->arena, &writer->site->domain, &load->site->domain);
    access_add_overlap(lift->arena, &both, writer->target, load);
    return !nest_is_empty(lift->nest, &both);
}

static bool is_overwritten(struct lift *lift, const struct expression *load,
                           const struct statement *user)
{
    assert(load->site);
    vec_each (each, &lift->nest->statements) {
        const struct statement *writer = *each;
        if (!writer->target || writer->target->array != load->access->array ||
            writer->position < load->position || statement_copies_onto_itself(writer))
            continue;
        bool in_earlier_iteration = source_depth(source_common_loop(writer->loop, user->loop)) >
                                    source_depth(load->site->loop);
        if ((in_earlier_iteration || precedes(writer, user)) &&
            may_write(lift, writer, load->access))
            return true;
    }
    return false;
}

/* Whether the source touches the element of LOAD in each iteration, whatever the conditions. */
static const struct site *certain_site(struct lift *lift, const struct access *load)
{
    vec_each (each, &lift->accesses) {
        const struct site *site = (*each)->site;
        if (!site->conditional && site->loop == load->site->loop &&
            site->before_test >= load->site->before_test && access_equal(*each, load))
            return site;
    }
    return NULL;
}

static expression_list all_loads(struct lift *lift)
{
    expression_list loads = {0};
    struct pointer_map seen = {0};
    vec_each (statement, &lift->nest->statements) {
        expression_list nodes =
            expression_nodes(lift->nest, (*statement)->site->predicate, (*statement)->value);
        vec_each (node, &nodes)
            if ((*node)->kind == EXPRESSION_LOAD && !pointer_map_get(&seen, *node)) {
                pointer_map_put(lift->arena, &seen, *node, *node);
                vec_push(lift->arena, &loads, *node);
            }
    }
    return loads;
}

/* An unrolled sum stores each step, in case the arrays overlap.  The guard rules that out. */
static bool is_dead_store(struct lift *lift, const struct statement *store,
                          const expression_list *loads)
{
    if (!store->target || store->target->array->kind == ARRAY_SCALAR)
        return false;
    int next = INT_MAX;
    vec_each (other, &lift->nest->statements)
        if ((*other)->site == store->site && (*other)->position > store->position &&
            (*other)->position < next && (*other)->target &&
            access_equal((*other)->target, store->target))
            next = (*other)->position;
    vec_each (load, loads)
        if ((*load)->access->array == store->target->array && (*load)->position > store->position &&
            (*load)->position <= next && next != INT_MAX && may_write(lift, store, (*load)->access))
            return false;
    return next != INT_MAX;
}

void lift_simplify_accesses(struct lift *lift)
{
    struct nest *nest = lift->nest;
    expression_list loads = all_loads(lift);
    vec_each (load, &loads) {
        const struct site *site =
            (*load)->site->conditional ? certain_site(lift, (*load)->access) : NULL;
        if (site)
            (*load)->site = (*load)->access->site = site;
    }
    __typeof__(nest->statements) live = {0};
    vec_each (statement, &nest->statements)
        if (!is_dead_store(lift, *statement, &loads)) {
            (*statement)->number = live.count;
            vec_push(lift->arena, &live, *statement);
        }
    nest->statements = live;
}

static void give_scalar(struct lift *lift, struct expression *node)
{
    ir_value name = node->origin ? ir_stmt_result(node->origin) : NULL;
    struct array *scalar =
        lift_new_scalar(lift, name && ir_value_name(name) ? lift_describe(lift, name) : "tmp",
                        node->type, node->site->loop);
    lift_add_statement(lift, node->site, node->position,
                       lift_scalar_access(lift, scalar, node->site, true),
                       arena_copy(lift->arena, node, sizeof *node));
    *node = (struct expression){.kind = EXPRESSION_LOAD,
                                .type = node->type,
                                .access = lift_scalar_access(lift, scalar, node->site, false),
                                .site = node->site,
                                .position = node->position + 1};
}

/* Whether the source computes anything from NODE, in STATEMENT, by POSITION. */
static bool is_used_by(struct lift *lift, const struct statement *statement,
                       const struct expression *node, int position)
{
    expression_list nodes =
        expression_nodes(lift->nest, statement->site->predicate, statement->value);
    struct pointer_map users = {0};
    vec_each (each, &nodes) {
        bool uses = false;
        for (int i = 0; i < (*each)->count; i++)
            uses |= pointer_map_get(&users, (*each)->operands[i]) != NULL;
        if (uses && (*each)->site && (*each)->position <= position)
            return true;
        if (uses || *each == node)
            pointer_map_put(lift->arena, &users, *each, *each);
    }
    return users.count > 0 && statement->position <= position;
}

/* The store of NODE to memory, if all its other uses come later. */
static struct statement *first_use_if_store(struct lift *lift, const struct expression *node)
{
    struct statement *store = NULL;
    vec_each (each, &lift->nest->statements)
        if (!store && (*each)->value == node && (*each)->site == node->site && (*each)->target &&
            (*each)->target->array->kind != ARRAY_SCALAR &&
            ir_types_match((*each)->target->cell.type, node->type))
            store = *each;
    vec_each (other, &lift->nest->statements)
        if (store && *other != store && is_used_by(lift, *other, node, store->position))
            return NULL;
    return store;
}

/* In "f = a[i][k] / a[k][k]; a[i][k] = f; ... f ...", the element serves as the scalar. */
static bool reload_stored(struct lift *lift, struct expression *node)
{
    struct statement *store = first_use_if_store(lift, node);
    if (!store || node->kind == EXPRESSION_LOAD)
        return false;
    struct access *element = arena_copy(lift->arena, store->target, sizeof *element);
    element->is_write = false;
    store->value = arena_copy(lift->arena, node, sizeof *node);
    *node = *lift_load(lift, element, store->position + 1);
    return true;
}

static bool is_costly(struct lift *lift, struct expression *root)
{
    expression_list nodes = expression_nodes(lift->nest, root, NULL);
    int operations = 0;
    bool reads_data = false;
    vec_each (node, &nodes) {
        if (expression_divides(*node) || (*node)->kind == EXPRESSION_CALL)
            return true;
        operations += (*node)->kind == EXPRESSION_OPERATION;
        reads_data |= (*node)->kind == EXPRESSION_LOAD;
    }
    return reads_data && operations > MAX_REPEATED_OPERATIONS;
}

/* Gives a scalar to one node of STATEMENT that needs it; false if none does. */
static bool cut_one_node(struct lift *lift, const struct statement *statement)
{
    expression_list nodes =
        expression_nodes(lift->nest, statement->site->predicate, statement->value);
    for (int i = nodes.count - 1; i >= 0; i--) {
        struct expression *node = nodes.items[i];
        bool is_further_out = node->site && node->site->loop != statement->loop;
        if (node->kind == EXPRESSION_LOAD ? is_overwritten(lift, node, statement)
                                          : is_further_out && is_costly(lift, node)) {
            if (!reload_stored(lift, node))
                give_scalar(lift, node);
            return true;
        }
    }
    return false;
}

bool lift_settle_scalars(struct lift *lift)
{
    struct nest *nest = lift->nest;
    for (bool changed = true; changed && nest_is_sound(nest);) {
        changed = false;
        for (int i = 0; i < nest->statements.count; i++)
            changed |= cut_one_node(lift, nest->statements.items[i]);
        if (nest->statements.count > pass_param(nest->pass, PARAM_MAX_STATEMENTS))
            lift_refuse_statement_count(lift);
    }
    return nest_is_sound(nest);
}
