/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Scalar variables that GCC still keeps in memory because their address was taken, as it is for
   the arguments of std::min.  One that each iteration writes before it reads it, and that nothing
   outside the region names, is a scalar like any other. */
#include "lift.h"

enum { MAX_MERGES = 64 };

struct survey {
    struct lift *lift;
    ir_value object;
    VEC(ir_stmt) users;
    ir_stmt first_store;
    int stores, merges;
};

static bool is_whole(const struct survey *survey, ir_stmt access)
{
    struct ir_reference reference;
    return ir_stmt_reference(access, &reference) && reference.offset == 0 &&
           reference.index_count == 0 &&
           ir_types_match(reference.cell.type, ir_value_type(survey->object));
}

/* Whether USER does more with the address of the variable than to read it or pass it to a merge. */
static bool lets_escape(ir_stmt user, void *data)
{
    struct survey *survey = data;
    const struct lift_block *block = lift_block_of(survey->lift, ir_stmt_block(user));
    if (!block)
        return true;
    vec_push(survey->lift->arena, &survey->users, user);
    if (ir_stmt_kind(user) != IR_STMT_PHI)
        return ir_stmt_kind(user) != IR_STMT_LOAD || !is_whole(survey, user);
    return (block->loop && block == block->loop->header) || ++survey->merges > MAX_MERGES ||
           ir_any_use(ir_stmt_result(user), lets_escape, survey);
}

static bool is_other_mention(ir_stmt user, void *data)
{
    struct survey *survey = data;
    struct lift *lift = survey->lift;
    struct ir_reference target;
    if (ir_stmt_kind(user) != IR_STMT_STORE || !lift_block_of(lift, ir_stmt_block(user)))
        return lets_escape(user, survey);
    vec_push(lift->arena, &survey->users, user);
    if (survey->stores++ == 0 ||
        lift_position(lift, user) < lift_position(lift, survey->first_store))
        survey->first_store = user;
    return !is_whole(survey, user) || !ir_stmt_reference(user, &target) ||
           target.base != survey->object;
}

static bool is_written_first(const struct survey *survey)
{
    struct lift *lift = survey->lift;
    const struct lift_block *first = lift_block_of(lift, ir_stmt_block(survey->first_store));
    vec_each (user, &survey->users) {
        const struct lift_block *block = lift_block_of(lift, ir_stmt_block(*user));
        if (!ir_block_dominates(first->block, block->block) ||
            !lift_loop_encloses(first->loop, &block->site) ||
            lift_position(lift, *user) < lift_position(lift, survey->first_store))
            return false;
    }
    return true;
}

static struct local examine(struct lift *lift, ir_value object)
{
    struct survey survey = {.lift = lift, .object = object};
    enum ir_type_kind kind = ir_type_kind(ir_value_type(object));
    if ((kind != IR_INTEGER && kind != IR_REAL) || !ir_object_is_local(object) ||
        ir_any_mention(object, is_other_mention, &survey) || survey.stores == 0 ||
        !is_written_first(&survey))
        return (struct local){0};
    if (survey.stores == 1)
        return (struct local){.only_value = ir_stmt_computation(survey.first_store).operands[0]};
    const struct site *site = &lift_block_of(lift, ir_stmt_block(survey.first_store))->site;
    return (struct local){.scalar = lift_new_scalar(lift, lift_describe(lift, object),
                                                    ir_value_type(object), site->loop)};
}

struct local lift_local(struct lift *lift, polynomial address)
{
    int base = nest_take_base(lift->nest, &address);
    if (base == NO_VARIABLE || nest_variable(lift->nest, base)->source != FROM_OBJECT)
        return (struct local){0};
    ir_value object = nest_variable(lift->nest, base)->value;
    struct local *local = pointer_map_get(&lift->locals, object);
    if (!local) {
        local = arena_new(lift->arena, struct local);
        *local = examine(lift, object);
        pointer_map_put(lift->arena, &lift->locals, object, local);
    }
    return *local;
}
