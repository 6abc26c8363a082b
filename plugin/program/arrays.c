/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding arrays, their uses, and whatever could observe their layout. */
#include "arrays.h"

#include <math.h>

#include "weft/guards.h"
#include "weft/target.h"

/* Taken for every loop, since few trip counts are known and none can be compared across calls. */
static const double assumed_trips = 8;

struct collection {
    struct program *program;
    struct arrays arrays;
    struct pointer_map by_object;
};

static void expose(struct array *array, ir_location where, const char *reason)
{
    if (!array->exposure) {
        array->exposure = reason;
        array->exposure_location = where;
    }
}

static struct array *add_array(struct collection *collection, ir_value object, int64_t least_bytes)
{
    static const char *const exposures[] = {
        [IR_IS_EXPORTED] = "other files can see it; make it static, or build with -flto",
        [IR_IS_IN_OTHER_PARTITIONS] = "other partitions of the link use it; give "
                                      "-flto-partition=one",
        [IR_IS_POINTED_TO_BY_DATA] = "its address is in the initializer of another variable",
        [IR_HAS_FIXED_STORAGE] =
            "a qualifier, an attribute, a string or an option fixes its storage",
    };
    struct arena *arena = collection->program->arena;
    struct ir_array shape;
    if (!ir_describe_array(object, &shape) || ir_object_size(object) < least_bytes ||
        !ir_value_name(object))
        return NULL;
    struct array *array = arena_new(arena, struct array);
    *array = (struct array){shape, ir_value_name(object), .bytes = ir_object_size(object)};
    if (ir_variable_exposure(object) != IR_IS_HIDDEN)
        expose(array, ir_object_location(object), exposures[ir_variable_exposure(object)]);
    vec_push(arena, &collection->arrays.all, array);
    pointer_map_put(arena, &collection->by_object, object, array);
    return array;
}

static void check_mention(struct array *array, const struct ir_mention *mention)
{
    ir_location where = ir_stmt_location(mention->stmt);
    array->is_filled |= mention->kind == IR_MENTION_FILL;
    if (mention->kind == IR_MENTION_ADDRESS)
        expose(array, where,
               "its address is taken here; use subscripts, or let the callee be inlined");
    else if (mention->kind == IR_MENTION_BYTES)
        expose(array, where, "a memcpy, a cast or a copy of many elements sees its layout here");
}

static bool visit_matches(const struct visit *visit, const struct visit *other)
{
    for (int i = 0; i < IR_MAX_INDICES; i++) {
        ir_value a = visit->subscripts[i], b = other->subscripts[i];
        if (a != b && !(a && b && ir_values_match(a, b)))
            return false;
    }
    return visit->loop == other->loop;
}

static struct visit describe_visit(const struct survey *survey, const struct array *array,
                                   const struct ir_mention *mention)
{
    ir_loop loop = ir_block_loop(ir_stmt_block(mention->stmt));
    struct visit visit = {loop, loop_depth(loop), .location = ir_stmt_location(mention->stmt)};
    for (int i = 0; i < array->shape.rank; i++) {
        struct origin origin = survey_origin(survey, mention->subscripts[i]);
        bool moves = origin.loops & loop_bit(loop);
        visit.subscripts[i] = mention->subscripts[i];
        visit.moving |= (unsigned)moves << i;
        /* A function without a loop may well be called in one. */
        visit.is_scattered |=
            visit.depth == 0 ? origin.parameters != 0 : moves && origin.is_irregular;
    }
    return visit;
}

/* The visits from FIRST on are those of the current function. */
static void add_access(struct collection *collection, int first, struct array *array,
                       struct visit access)
{
    enum { MAX_VISITS_COMPARED = 256 };
    struct arena *arena = collection->program->arena;
    struct visit *visit = NULL;
    int count = collection->arrays.visits.count;
    for (int i = count - 1; !visit && i >= first && i >= count - MAX_VISITS_COMPARED; i--)
        if (visit_matches(collection->arrays.visits.items[i], &access))
            visit = collection->arrays.visits.items[i];
    if (!visit) {
        visit = arena_copy(arena, &access, sizeof access);
        vec_push(arena, &collection->arrays.visits, visit);
    }
    if (!visit_has(visit, array)) {
        vec_push(arena, &visit->arrays, array);
        vec_push(arena, &array->visits, visit);
    }
}

static ir_mention_list mentions_in(struct arena *arena, const ir_block_list *blocks)
{
    ir_mention_list mentions = {0};
    vec_each (block, blocks)
        ir_collect_mentions(arena, *block, &mentions);
    return mentions;
}

static void collect_uses(struct collection *collection)
{
    struct survey survey = survey_values(collection->program->arena);
    ir_mention_list mentions = mentions_in(collection->program->arena, &survey.blocks);
    int first = collection->arrays.visits.count;
    vec_each (mention, &mentions) {
        struct array *array = pointer_map_get(&collection->by_object, mention->object);
        if (array)
            check_mention(array, mention);
        if (array && mention->kind == IR_MENTION_ELEMENT)
            add_access(collection, first, array, describe_visit(&survey, array, mention));
    }
}

static void add_users(struct program *program, struct array *array, struct pointer_map *seen,
                      ir_function_list *parts)
{
    ir_function_list users = ir_variable_users(program->arena, array->shape.object);
    struct pointer_map owners = {0};
    vec_each (user, &users) {
        ir_function owner = ir_part_owner(*user);
        if (!ir_function_has_body(*user) ||
            !pass_enabled_in(program->context, owner, program->pass)) {
            expose(array, ir_function_declaration(owner),
                   arena_format(program->arena, "'%s' uses it, and is not to be changed",
                                ir_function_name(program->arena, owner)));
            continue;
        }
        if (!pointer_map_get(&owners, owner))
            vec_push(program->arena, &array->users, owner);
        if (!pointer_map_get(seen, *user))
            vec_push(program->arena, parts, *user);
        pointer_map_put(program->arena, &owners, owner, owner);
        pointer_map_put(program->arena, seen, *user, *user);
    }
}

struct arrays arrays_of_unit(struct program *program, int64_t least_bytes)
{
    struct collection collection = {.program = program};
    ir_value_list variables = ir_unit_variables(program->arena);
    struct pointer_map seen = {0};
    ir_function_list parts = {0};
    vec_each (variable, &variables) {
        struct array *array = add_array(&collection, *variable, least_bytes);
        if (array)
            add_users(program, array, &seen, &parts);
    }
    vec_each (part, &parts) {
        struct ir_visit visit = ir_peek(*part);
        collect_uses(&collection);
        ir_unpeek(visit);
    }
    return collection.arrays;
}

struct arrays arrays_of_function(struct program *program, int64_t least_bytes)
{
    struct collection collection = {.program = program};
    ir_value_list variables = ir_function_variables(program->arena);
    vec_each (variable, &variables)
        add_array(&collection, *variable, least_bytes);
    if (collection.arrays.all.count > 0)
        collect_uses(&collection);
    return collection.arrays;
}

bool array_is_hidden(struct program *program, struct array *array, const char *action)
{
    return !array->exposure ||
           program_missed(program,
                          array->exposure_location ? array->exposure_location
                                                   : ir_object_location(array->shape.object),
                          "'%s' is not %s, because %s", array->name, action, array->exposure);
}

bool array_stays_hidden(struct program *program, struct array *array, const char *action)
{
    vec_each (user, &array->users) {
        ir_enter(*user);
        ir_block_list blocks = ir_function_blocks(program->arena);
        ir_mention_list mentions = mentions_in(program->arena, &blocks);
        vec_each (mention, &mentions)
            if (mention->object == array->shape.object)
                check_mention(array, mention);
        ir_leave(false);
    }
    return array_is_hidden(program, array, action);
}

void array_move(struct program *program, const struct array *array, const struct ir_home *home,
                bool is_private)
{
    if (ir_object_is_local(array->shape.object))
        ir_move_array(array->shape.object, home, is_private);
    vec_each (user, &array->users) {
        program_enter(program, *user);
        ir_move_array(array->shape.object, home, is_private);
        program_leave(program, NULL, true);
    }
}

int array_alignment(const struct array *array)
{
    return ir_object_is_local(array->shape.object) ? 0 : target_line_bytes();
}

struct ir_array *arrays_shapes(struct arena *arena, const array_list *arrays)
{
    struct ir_array *shapes = arena_array(arena, struct ir_array, arrays->count);
    for (int i = 0; i < arrays->count; i++)
        shapes[i] = arrays->items[i]->shape;
    return shapes;
}

const char *arrays_describe(struct arena *arena, const array_list *arrays)
{
    const char *text = "";
    for (int i = 0; i < arrays->count; i++) {
        const char *separator = i + 1 < arrays->count ? ", " : " and ";
        text =
            arena_format(arena, "%s%s'%s'", text, i == 0 ? "" : separator, arrays->items[i]->name);
    }
    return text;
}

double visit_weight(const struct visit *visit)
{
    return pow(assumed_trips, visit->depth);
}

bool visit_has(const struct visit *visit, const struct array *array)
{
    vec_each (member, &visit->arrays)
        if (*member == array)
            return true;
    return false;
}
