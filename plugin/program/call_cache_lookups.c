/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The other half of the method cache: a lookup in a loop keeps its last key and result.

       for (i = 0; i < n; i++)              known = false;
           use(find(kind[i]));              for (i = 0; i < n; i++) {
                                                if (!known || kind[i] != key)
                                                    key = kind[i], found = find(key), known = true;
                                                use(found);
                                            }

   The lookup is const, or it is pure and the cache is emptied wherever the loop may write what it
   reads: were `use` to change the table, `known = false` would come before it.  The cache is in
   registers, so each thread has its own.  Only the data can tell whether keys repeat, so this runs
   only when the pass is asked for by name. */
#include "program.h"
#include "survey.h"
#include "weft/accesses.h"
#include "weft/jumps.h"
#include "weft/reshape.h"

enum { MAX_KEYS = 4 };
static const double probability_of_miss = 0.3;

struct lookup {
    ir_stmt call;
    ir_loop loop;
    ir_stmt_list spoilers; /* the statements that empty the cache */
};
typedef VEC(struct lookup) lookup_list;

static bool has_plain_keys(ir_stmt call)
{
    int count = ir_call_argument_count(call);
    for (int i = 0; i < count; i++) {
        ir_value key = ir_call_argument(call, i);
        if (ir_type_kind(ir_value_type(key)) > IR_POINTER || ir_value_is_pinned(key))
            return false;
    }
    return count > 0 && count <= MAX_KEYS;
}

static bool is_lookup(ir_stmt stmt)
{
    return ir_stmt_kind(stmt) == IR_STMT_CALL && ir_stmt_result(stmt) && ir_call_name(stmt) &&
           ir_call_is_lookup(stmt) && !ir_stmt_ends_block(stmt) &&
           ir_type_kind(ir_value_type(ir_stmt_result(stmt))) != IR_OTHER_TYPE &&
           !ir_value_is_pinned(ir_stmt_result(stmt)) && has_plain_keys(stmt);
}

static void find_spoilers(struct arena *arena, struct lookup *lookup)
{
    ir_block_list blocks = ir_loop_blocks(arena, lookup->loop);
    ir_stmt_list users = {0};
    vec_each (block, &blocks)
        ir_collect_memory_users(arena, *block, &users);
    vec_each (user, &users)
        if (ir_stmt_memory_definition(*user) && ir_call_may_depend_on(lookup->call, *user))
            vec_push(arena, &lookup->spoilers, *user);
}

static bool gains(struct program *program, const struct survey *survey, const struct lookup *lookup)
{
    ir_location where = ir_stmt_location(lookup->call);
    const char *name = ir_call_name(lookup->call);
    for (int i = 0; i < ir_call_argument_count(lookup->call); i++) {
        struct origin key = survey_origin(survey, ir_call_argument(lookup->call, i));
        if (!key.is_irregular && (key.loops & loop_bit(lookup->loop)))
            return program_missed(program, where, "the key of '%s' is new in each iteration", name);
    }
    double runs = ir_block_frequency(ir_stmt_block(lookup->call));
    vec_each (spoiler, &lookup->spoilers)
        if (ir_block_frequency(ir_stmt_block(*spoiler)) >= runs)
            return program_missed(program, where,
                                  "line %d may write what '%s' reads; declare it "
                                  "__attribute__((const)) if its result never changes",
                                  ir_location_line(ir_stmt_location(*spoiler)), name);
    return !ir_loop_is_cold(lookup->loop);
}

static lookup_list find_lookups(struct program *program)
{
    struct survey survey = survey_values(program->arena);
    lookup_list lookups = {0};
    long left = program_param(program, PARAM_MAX_GUARDED_LOOPS);
    vec_each (block, &survey.blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            struct lookup lookup = {stmt, ir_block_loop(*block), {0}};
            if (!ir_loop_parent(lookup.loop) || !is_lookup(stmt) ||
                !pass_for_loop(program->context, PASS_CALL_CACHE, lookup.loop) || left-- <= 0)
                continue;
            find_spoilers(program->arena, &lookup);
            if ((program_is_forced(program) || gains(program, &survey, &lookup)) &&
                pass_claim_rewrite(program->context))
                vec_push(program->arena, &lookups, lookup);
        }
    return lookups;
}

static ir_value new_cell(struct ir_builder *before_loop, ir_type type)
{
    ir_value cell = ir_new_variable(type);
    ir_build_assign(before_loop, cell, ir_zero(type));
    return cell;
}

static ir_value truth(struct ir_builder *builder, enum ir_operation operation, ir_value a,
                      ir_value b)
{
    return ir_build_operation(builder, ir_boolean_type(),
                              &(struct ir_computation){operation, 2, {a, b}});
}

static void add_cache(const struct lookup *lookup)
{
    ir_stmt call = lookup->call;
    int count = ir_call_argument_count(call);
    ir_value no = ir_zero(ir_boolean_type()), keys[MAX_KEYS];
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(lookup->loop));
    ir_value known = new_cell(&builder, ir_boolean_type());
    ir_value result = new_cell(&builder, ir_value_type(ir_stmt_result(call)));
    for (int i = 0; i < count; i++)
        keys[i] = new_cell(&builder, ir_value_type(ir_call_argument(call, i)));
    vec_each (spoiler, &lookup->spoilers) {
        builder = ir_builder_before(*spoiler);
        ir_build_assign(&builder, known, no);
    }

    builder = ir_builder_before(call);
    ir_value misses = truth(&builder, IR_EQUAL, ir_build_read(&builder, known), no);
    for (int i = 0; i < count; i++)
        misses = truth(&builder, IR_OR, misses,
                       truth(&builder, IR_NOT_EQUAL, ir_build_read(&builder, keys[i]),
                             ir_call_argument(call, i)));
    builder = ir_builder_if(ir_split_before(call), misses, probability_of_miss);
    ir_build_assign(&builder, result, ir_stmt_result(ir_copy_stmt(&builder, call)));
    for (int i = 0; i < count; i++)
        ir_build_assign(&builder, keys[i], ir_call_argument(call, i));
    ir_build_assign(&builder, known, ir_one(ir_boolean_type()));
    builder = ir_builder_before(call);
    ir_set_to_copy(call, ir_build_read(&builder, result));
}

bool call_cache_lookups(struct pass_context *context)
{
    if (!ir_function_has_loops() || ir_function_calls_setjmp() ||
        !(pass_is_requested(context, PASS_CALL_CACHE) || pass_forced(context)))
        return false;
    struct program program = program_begin(context, PASS_CALL_CACHE);
    ir_loops_begin();
    lookup_list lookups = find_lookups(&program);
    vec_each (lookup, &lookups) {
        program_optimized(&program, ir_stmt_location(lookup->call),
                          "kept the last key and result of '%s'", ir_call_name(lookup->call));
        add_cache(lookup);
    }
    ir_loops_end(lookups.count > 0);
    return lookups.count > 0;
}
