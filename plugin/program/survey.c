/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the values of the current function come from: one sweep in reverse postorder. */
#include "survey.h"

#include <limits.h>

#include "weft/accesses.h"
#include "weft/jumps.h"

enum { MAX_COUNTER_LINKS = 6, LOOP_BITS = sizeof(unsigned) * CHAR_BIT };

int loop_depth(ir_loop loop)
{
    int depth = 0;
    while ((loop = ir_loop_parent(loop)))
        depth++;
    return depth;
}

unsigned loop_bit(ir_loop loop)
{
    int depth = loop_depth(loop);
    return depth == 0 ? 0 : 1U << (depth < LOOP_BITS ? depth - 1 : LOOP_BITS - 1);
}

/* That of a value which may change with any loop around BLOCK. */
static struct origin changing_in(ir_block block, bool is_irregular)
{
    unsigned own = loop_bit(ir_block_loop(block));
    return (struct origin){.loops = own ? own | (own - 1) : 0, .is_irregular = own && is_irregular};
}

struct origin origin_merge(struct origin a, struct origin b)
{
    return (struct origin){a.parameters | b.parameters, a.loops | b.loops,
                           a.is_irregular || b.is_irregular};
}

/* Fortran keeps a counter in memory if it passes it to a procedure. */
static bool is_local_number(const struct ir_reference *reference)
{
    return reference->base_is_object && ir_object_is_local(reference->base) &&
           ir_type_kind(ir_value_type(reference->base)) == IR_INTEGER;
}

struct origin survey_origin(const struct survey *survey, ir_value value)
{
    struct ir_reference reference;
    if (ir_name_number(value) >= 0)
        return survey->origins[ir_name_number(value)];
    bool may_count = ir_address_reference(value, &reference) && is_local_number(&reference);
    return (struct origin){.loops = may_count ? UINT_MAX : 0};
}

static struct origin merge_all(const struct survey *survey, ir_value_list names)
{
    struct origin all = {0};
    vec_each (name, &names)
        all = origin_merge(all, survey_origin(survey, *name));
    return all;
}

struct origin survey_operands(struct arena *arena, const struct survey *survey, ir_stmt stmt)
{
    struct arena_mark mark = arena_mark(arena);
    struct origin all = merge_all(survey, ir_stmt_uses(arena, stmt));
    arena_release(arena, mark);
    return all;
}

struct origin survey_address(struct arena *arena, const struct survey *survey, ir_stmt access)
{
    struct arena_mark mark = arena_mark(arena);
    struct origin all = merge_all(survey, ir_access_names(arena, access));
    arena_release(arena, mark);
    return all;
}

static bool is_header(ir_block block)
{
    return ir_loop_header(ir_block_loop(block)) == block;
}

ir_value counter_step(ir_stmt phi)
{
    ir_edge back = ir_loop_back_edge(ir_block_loop(ir_stmt_block(phi)));
    ir_value value = back ? ir_phi_argument(phi, back) : NULL, step = NULL;
    if (ir_type_kind(ir_value_type(ir_stmt_result(phi))) > IR_POINTER)
        return NULL;
    for (int i = 0; value && i < MAX_COUNTER_LINKS && value != ir_stmt_result(phi); i++) {
        ir_stmt definition = ir_value_definition(value);
        if (!definition || ir_stmt_kind(definition) != IR_STMT_OPERATION)
            return NULL;
        struct ir_computation sum = ir_stmt_computation(definition);
        bool adds = sum.operation == IR_ADD || sum.operation == IR_SUBTRACT ||
                    sum.operation == IR_POINTER_ADD;
        if (!adds && sum.operation != IR_COPY && sum.operation != IR_CONVERT)
            return NULL;
        int own = sum.operation == IR_ADD && sum.operands[1] == ir_stmt_result(phi);
        value = sum.operands[own];
        step = adds ? sum.operands[!own] : step;
    }
    return value == ir_stmt_result(phi) ? step : NULL;
}

/* The step may be computed in the loop, after the PHI: `p += stride * 8`. */
static bool is_fixed_step(ir_loop loop, ir_value step, int links)
{
    if (ir_loop_is_outside(loop, step))
        return true;
    ir_stmt definition = ir_value_definition(step);
    if (links == 0 || ir_stmt_kind(definition) != IR_STMT_OPERATION)
        return false;
    struct ir_computation computation = ir_stmt_computation(definition);
    for (int i = 0; i < computation.count; i++)
        if (!is_fixed_step(loop, computation.operands[i], links - 1))
            return false;
    return true;
}

static bool has_one_value(ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    for (int i = 1; i < ir_block_predecessor_count(block); i++)
        if (!ir_values_match(ir_phi_argument(phi, ir_block_predecessor(block, i)),
                             ir_phi_argument(phi, ir_block_predecessor(block, 0))))
            return false;
    return true;
}

static struct origin origin_of_phi(struct arena *arena, const struct survey *survey, ir_stmt phi)
{
    ir_block block = ir_stmt_block(phi);
    ir_loop loop = ir_block_loop(block);
    struct origin arguments = survey_operands(arena, survey, phi);
    if (!is_header(block))
        return has_one_value(phi) ? arguments : origin_merge(arguments, changing_in(block, true));
    ir_value step = counter_step(phi);
    bool counts = step && is_fixed_step(loop, step, MAX_COUNTER_LINKS / 2);
    return origin_merge(arguments, counts ? (struct origin){.loops = loop_bit(loop)}
                                          : changing_in(block, true));
}

/* Describing a reference is dear, and most go through a pointer or an index. */
static bool loads_local_number(struct arena *arena, ir_stmt load)
{
    struct arena_mark mark = arena_mark(arena);
    bool is_direct = ir_access_names(arena, load).count == 0;
    arena_release(arena, mark);
    struct ir_reference reference;
    return is_direct && ir_stmt_reference(load, &reference) && is_local_number(&reference);
}

static struct origin origin_of_load(struct arena *arena, const struct survey *survey, ir_stmt load)
{
    if (loads_local_number(arena, load))
        return changing_in(ir_stmt_block(load), false);
    struct origin origin = survey_address(arena, survey, load);
    /* A nest can take its rows from a table of pointers. */
    origin.is_irregular |= origin.loops && ir_type_kind(ir_access_type(load)) != IR_POINTER;
    return origin;
}

static bool keeps_regularity(enum ir_operation operation)
{
    return operation == IR_COPY || (operation >= IR_ADD && operation <= IR_NEGATE) ||
           operation == IR_MIN || operation == IR_MAX || operation == IR_SHIFT_LEFT ||
           (operation >= IR_POINTER_ADD && operation <= IR_CONVERT) || operation == IR_EXACT_DIVIDE;
}

static struct origin origin_of_result(struct arena *arena, const struct survey *survey,
                                      ir_stmt stmt)
{
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    if (kind == IR_STMT_LOAD)
        return origin_of_load(arena, survey, stmt);
    struct origin origin = survey_operands(arena, survey, stmt);
    if (kind == IR_STMT_OPERATION)
        origin.is_irregular |=
            origin.loops && !keeps_regularity(ir_stmt_computation(stmt).operation);
    else if (kind != IR_STMT_ADDRESS)
        origin = origin_merge(origin, changing_in(ir_stmt_block(stmt), true));
    return origin;
}

struct survey survey_values(struct arena *arena)
{
    struct survey survey = {ir_function_blocks(arena),
                            arena_array(arena, struct origin, ir_name_limit())};
    ir_value_list parameters = ir_function_parameters(arena);
    for (int i = 0; i < parameters.count && i < MAX_SURVEYED_PARAMETERS; i++)
        if (parameters.items[i])
            survey.origins[ir_name_number(parameters.items[i])].parameters = UINT64_C(1) << i;
    vec_each (block, &survey.blocks) {
        for (ir_stmt phi = ir_first_phi(*block); phi; phi = ir_next_phi(phi))
            survey.origins[ir_name_number(ir_stmt_result(phi))] =
                origin_of_phi(arena, &survey, phi);
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_stmt_result(stmt))
                survey.origins[ir_name_number(ir_stmt_result(stmt))] =
                    origin_of_result(arena, &survey, stmt);
    }
    return survey;
}

ir_stmt survey_counted_exit(struct arena *arena, const struct survey *survey, ir_loop loop)
{
    ir_edge exit = ir_loop_entry(loop) ? ir_loop_normal_exit(loop) : NULL;
    ir_stmt branch = exit ? ir_last_stmt(ir_edge_source(exit)) : NULL;
    if (!branch || ir_stmt_kind(branch) != IR_STMT_BRANCH)
        return NULL;
    struct origin test = survey_operands(arena, survey, branch);
    return !test.is_irregular && (test.loops & loop_bit(loop)) ? branch : NULL;
}
