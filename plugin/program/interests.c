/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The values that a function's loops would gain from knowing. */
#include "interests.h"

#include <inttypes.h>
#include <stdlib.h>

#include "summary.h"
#include "targets.h"

/* Vectors can be filled from cells this far apart, in elements or in bytes. */
enum { MAX_SMALL_STRIDE = 8 };

struct finder {
    struct program *program;
    const struct survey *survey;
    interest_list interests;
};

static void note(struct finder *finder, enum interest_kind kind, ir_value value, ir_value start)
{
    struct origin origin = survey_origin(finder->survey, value);
    if (start)
        origin = origin_merge(origin, survey_origin(finder->survey, start));
    if (origin.parameters && !origin.loops)
        vec_push(finder->program->arena, &finder->interests,
                 ((struct interest){kind, value, start, origin.parameters}));
}

static bool varies(const struct finder *finder, ir_value value)
{
    return survey_origin(finder->survey, value).loops != 0;
}

static void note_counters(struct finder *finder, ir_loop loop, ir_stmt exit)
{
    struct ir_computation test = ir_stmt_computation(exit);
    for (ir_stmt phi = ir_first_phi(ir_loop_header(loop)); phi; phi = ir_next_phi(phi)) {
        if (counter_step(phi))
            note(finder, INTEREST_STRIDE, counter_step(phi), NULL);
        for (int side = 0; side < 2; side++)
            if (test.operands[side] == ir_stmt_result(phi))
                note(finder, INTEREST_TRIPS, test.operands[!side],
                     ir_phi_argument(phi, ir_loop_entry(loop)));
    }
}

static void note_statement(struct finder *finder, ir_stmt stmt)
{
    enum ir_stmt_kind kind = ir_stmt_kind(stmt);
    if (kind != IR_STMT_OPERATION && kind != IR_STMT_BRANCH && kind != IR_STMT_SWITCH)
        return;
    struct ir_computation computed = ir_stmt_computation(stmt);
    const ir_value *operands = computed.operands;
    if (kind != IR_STMT_OPERATION) {
        if (kind == IR_STMT_SWITCH || ir_value_is_constant(operands[1]))
            note(finder, INTEREST_FLAG, operands[0], NULL);
    } else if (computed.operation == IR_MULTIPLY) {
        for (int side = 0; side < 2; side++)
            if (varies(finder, operands[side]) &&
                !survey_origin(finder->survey, operands[side]).is_irregular)
                note(finder, INTEREST_STRIDE, operands[!side], NULL);
    } else if ((computed.operation == IR_DIVIDE || computed.operation == IR_REMAINDER) &&
               varies(finder, operands[0])) {
        note(finder, INTEREST_DIVISOR, operands[1], NULL);
    }
}

/* Whether the body of LOOP is arithmetic on arrays, where such constants count. */
static bool is_numerical(struct program *program, ir_function part, const struct survey *survey,
                         ir_loop loop)
{
    if (ir_loop_is_cold(loop) || !survey_counted_exit(program->arena, survey, loop))
        return false;
    struct summary summary = summary_of_loop(program, part, survey, loop);
    return summary.is_plain && !summary.has_side_paths;
}

interest_list interests_find(struct program *program, ir_function part, const struct survey *survey)
{
    struct finder finder = {program, survey, {0}};
    bool *numerical = arena_array(program->arena, bool, ir_loop_limit());
    vec_each (block, &survey->blocks) {
        ir_loop loop = ir_block_loop(*block);
        if (!ir_loop_parent(loop))
            continue;
        if (*block == ir_loop_header(loop) && is_numerical(program, part, survey, loop)) {
            numerical[ir_loop_number(loop)] = true;
            note_counters(&finder, loop, survey_counted_exit(program->arena, survey, loop));
        }
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_call_pointer(stmt) && !ir_call_callee(part, stmt))
                note(&finder, INTEREST_TARGET, ir_call_pointer(stmt), NULL);
            else if (numerical[ir_loop_number(loop)])
                note_statement(&finder, stmt);
    }
    return finder.interests;
}

static bool integer_of(const struct activation *activation, ir_value value, int64_t *integer)
{
    ir_value constant = constant_value(activation, value);
    return constant && ir_value_as_integer(constant, integer) && *integer > INT32_MIN &&
           *integer < INT32_MAX;
}

static const char *target_gain(const struct activation *activation, ir_value pointer)
{
    struct program *program = activation->program;
    ir_value constant = constant_value(activation, pointer);
    ir_function target = constant ? ir_value_function(constant) : NULL;
    if (!target || !targets_admit(program, target))
        return NULL;
    return arena_format(program->arena, "the function '%s'",
                        ir_function_name(program->arena, target));
}

const char *interest_gain(const struct activation *activation, const struct interest *interest)
{
    struct program *program = activation->program;
    int64_t value = 0, start = 0;
    if (interest->kind == INTEREST_TARGET)
        return target_gain(activation, interest->value);
    if (!integer_of(activation, interest->value, &value))
        return NULL;
    switch (interest->kind) {
    case INTEREST_STRIDE:
        return imaxabs(value) <= MAX_SMALL_STRIDE ? "a small stride" : NULL;
    case INTEREST_TRIPS:
        return integer_of(activation, interest->start, &start) &&
                       imaxabs(value - start) <= program_param(program, PARAM_MAX_CLONED_TRIPS)
                   ? "a small trip count"
                   : NULL;
    case INTEREST_DIVISOR:
        return "a constant divisor";
    default:
        return "a flag";
    }
}
