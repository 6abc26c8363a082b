/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which arrays the guard must find apart, and which the rest of the function never sees. */
#include "lift.h"

static bool bases_may_overlap(const struct variable *a, const struct variable *b)
{
    return !a->value || !b->value ||
           ir_bases_may_overlap(a->value, a->source == FROM_OBJECT, b->value,
                                b->source == FROM_OBJECT);
}

/* Types are no help here: memory may change its type between two stores. */
static bool arrays_may_overlap(const struct nest *nest, const struct array *a,
                               const struct array *b)
{
    if (a->kind == ARRAY_ROWS || b->kind == ARRAY_ROWS)
        return true;
    if (a->restrict_tag && b->restrict_tag && a->restrict_tag != b->restrict_tag)
        return false;
    return bases_may_overlap(nest_variable(nest, a->base), nest_variable(nest, b->base));
}

/* The first store to ARRAY that may change the value of LOADED, or null. */
static const struct statement *first_clobber(struct lift *lift, const struct array *array,
                                             const struct variable *loaded)
{
    const struct nest *nest = lift->nest;
    polynomial address = loaded->operands[0];
    int base = nest_take_base(lift->nest, &address);
    if (array->kind == ARRAY_MEMORY && base != NO_VARIABLE &&
        !bases_may_overlap(nest_variable(nest, array->base), nest_variable(nest, base)))
        return NULL;
    const struct statement *first = NULL;
    vec_each (each, &nest->statements) {
        const struct access *target = (*each)->target;
        if (target && lift_share_places(lift, target->array, array) &&
            ir_cells_may_alias(&target->cell, &loaded->cell) &&
            (!first || (*each)->position < first->position))
            first = *each;
    }
    return first;
}

static bool surely_overwrites(struct lift *lift, const struct array *array,
                              const struct variable *loaded)
{
    polynomial offset = loaded->operands[0];
    if (array->kind != ARRAY_MEMORY || nest_take_base(lift->nest, &offset) != array->base)
        return false;
    vec_each (access, &lift->accesses) {
        if ((*access)->array != array || !(*access)->is_write)
            continue;
        struct affine gap = polynomial_to_affine(
            polynomial_add_scaled(lift->arena, (*access)->address, -1, offset));
        polyhedron hits = polyhedron_copy(lift->arena, &(*access)->site->domain);
        polyhedron_add_equality(lift->arena, &hits, gap);
        if (!gap.invalid && !nest_is_empty(lift->nest, &hits) && lift_is_invariant(lift, offset) &&
            offset->count <= 1 &&
            (offset->count == 0 || polynomial_equal(offset, (*access)->address)))
            return true;
    }
    return false;
}

static bool base_was_read_before(struct lift *lift, int id)
{
    polynomial address = nest_variable(lift->nest, id)->operands[0];
    int base = nest_take_base(lift->nest, &address);
    if (base == NO_VARIABLE || address->count > 1 || (address->count && address->terms[0].degree))
        return false;
    for (int earlier = 0; earlier < id; earlier++) {
        const struct variable *variable = nest_variable(lift->nest, earlier);
        if (variable->used && variable->source == FROM_LOAD &&
            polynomial_mentions(variable->operands[0], base))
            return true;
    }
    return nest_variable(lift->nest, base)->source == FROM_OBJECT;
}

/* The guard learns only at its end whether the nest overwrites BOUND.  If it does, a later load
   that BOUND seemed to make certain might never have happened. */
static bool check_loads_behind(struct lift *lift, int bound, const struct statement *clobber)
{
    for (int id = bound + 1; id < lift->nest->variables.count; id++) {
        const struct variable *later = nest_variable(lift->nest, id);
        if (later->used && later->source == FROM_LOAD && later->kind != VARIABLE_ROW &&
            polyhedron_mentions(&later->executed, bound) && clobber->position < later->position &&
            !base_was_read_before(lift, id))
            return nest_refuse(lift->nest, clobber->location,
                               "the store to '%s' may change '%s' before '%s' is first read; copy "
                               "them to local variables",
                               clobber->target->array->name, nest_variable(lift->nest, bound)->name,
                               later->name);
    }
    return true;
}

static bool protect_loads(struct lift *lift, struct array *written)
{
    struct nest *nest = lift->nest;
    for (int id = 0; id < nest->variables.count; id++) {
        const struct variable *loaded = nest_variable(nest, id);
        if (!loaded->used || loaded->source != FROM_LOAD || loaded->kind == VARIABLE_ROW)
            continue;
        const struct statement *clobber = first_clobber(lift, written, loaded);
        if (!clobber)
            continue;
        if (surely_overwrites(lift, written, loaded))
            return nest_refuse(nest, clobber->location,
                               "the nest overwrites '%s', which a bound or an address depends on; "
                               "copy it to a local variable",
                               loaded->name);
        if (!check_loads_behind(lift, id, clobber))
            return false;
        vec_push(lift->arena, &nest->overlap_checks, ((struct overlap_check){written, NULL, id}));
    }
    return true;
}

bool lift_assume_no_overlap(struct lift *lift)
{
    struct nest *nest = lift->nest;
    vec_each (written, &nest->arrays) {
        if (!array_is_in_memory(*written) || !(*written)->written)
            continue;
        vec_each (other, &nest->arrays)
            if (array_is_in_memory(*other) && (!(*other)->written || other > written) &&
                arrays_may_overlap(nest, *written, *other))
                vec_push(lift->arena, &nest->overlap_checks,
                         ((struct overlap_check){*written, *other, NO_VARIABLE}));
        if (!protect_loads(lift, *written))
            return false;
    }
    return true;
}

/* Whether USER lets memory be seen outside the region, given a pointer to it or its name. */
static bool exposes(ir_stmt user, void *data)
{
    struct lift *lift = data;
    enum ir_stmt_kind kind = ir_stmt_kind(user);
    if (kind == IR_STMT_CALL)
        return ir_call_effect(user) != IR_CALL_FREES;
    if (kind == IR_STMT_BRANCH)
        return false;
    if (kind == IR_STMT_OPERATION || kind == IR_STMT_ADDRESS)
        return ir_type_kind(ir_value_type(ir_stmt_result(user))) != IR_POINTER ||
               !lift_block_of(lift, ir_stmt_block(user)) ||
               ir_any_use(ir_stmt_result(user), exposes, lift);
    if (kind == IR_STMT_STORE &&
        ir_type_kind(ir_value_type(ir_stmt_computation(user).operands[0])) == IR_POINTER)
        return true;
    return (kind != IR_STMT_LOAD && kind != IR_STMT_STORE) ||
           !lift_block_of(lift, ir_stmt_block(user));
}

static bool is_private(struct lift *lift, const struct variable *base)
{
    if (base->source == FROM_OBJECT)
        return ir_object_is_private(base->value) && !ir_any_mention(base->value, exposes, lift);
    ir_stmt definition = base->source == FROM_VALUE ? ir_value_definition(base->value) : NULL;
    return definition && ir_stmt_kind(definition) == IR_STMT_CALL &&
           ir_call_effect(definition) == IR_CALL_ALLOCATES &&
           !ir_any_use(base->value, exposes, lift);
}

void lift_find_temporaries(struct lift *lift)
{
    vec_each (array, &lift->nest->arrays)
        if ((*array)->kind == ARRAY_MEMORY && (*array)->written)
            (*array)->temporary = is_private(lift, nest_variable(lift->nest, (*array)->base));
}
