/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the statements whose operands are invariant, and moves them before the loop. */
#include "licm.h"
#include "stepping.h"
#include "weft/jumps.h"

/* Roughly in cycles.  To reload a spilled value costs 1. */
enum { COST_SIMPLE = 1, COST_LOAD = 2, COST_MULTIPLY = 3, COST_DIVIDE = 20, COST_LIMIT = 1000 };

/* The words of licm-mode. */
enum { MODE_SPECULATIVE, MODE_STRICT };

struct motion motion_begin(struct pass_context *context, ir_loop loop)
{
    struct arena *arena = pass_arena(context);
    struct motion motion = {.context = context,
                            .arena = arena,
                            .loop = loop,
                            .blocks = ir_loop_blocks(arena, loop),
                            .queries_left = pass_param(context, PARAM_MAX_LICM_QUERIES)};
    motion.certainties = certainties_find(arena, loop, &motion.blocks);
    vec_each (block, &motion.blocks) {
        ir_collect_memory_users(arena, *block, &motion.memory_users);
        motion.has_call |= block_has_real_call(*block);
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt)) {
            motion.has_side_effects |= ir_stmt_has_side_effects(stmt);
            motion.may_throw |= ir_stmt_may_throw(stmt);
        }
    }
    return motion;
}

void motion_refuse(struct motion *motion, ir_stmt stmt, const char *format, ...)
{
    if (!remarks_are_wanted())
        return;
    va_list arguments;
    va_start(arguments, format);
    struct refusal refusal = {location_in_loop(motion->loop, stmt),
                              arena_vformat(motion->arena, format, arguments)};
    va_end(arguments);
    vec_push(motion->arena, &motion->refusals, refusal);
}

bool motion_may_ask(struct motion *motion, ir_stmt about)
{
    if (motion->queries_left-- == 0)
        motion_refuse(motion, about,
                      "left this and later accesses in the loop: comparing them with its others "
                      "exceeds max-licm-queries");
    return motion->queries_left >= 0;
}

bool motion_is_frequent(const struct motion *motion, ir_block block)
{
    return pass_forced(motion->context) ||
           ir_block_frequency(block) >= ir_block_frequency(ir_loop_preheader(motion->loop));
}

bool motion_may_speculate(const struct motion *motion, ir_block block)
{
    return pass_param(motion->context, PARAM_LICM_MODE) == MODE_SPECULATIVE &&
           motion_is_frequent(motion, block);
}

const char *motion_describe(const struct motion *motion, ir_stmt stmt)
{
    if (!remarks_are_wanted() && !pass_dump(motion->context))
        return "";
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_LOAD:
        return arena_format(motion->arena, "the load of %s", ir_access_text(motion->arena, stmt));
    case IR_STMT_STORE:
        return arena_format(motion->arena, "the store to %s", ir_access_text(motion->arena, stmt));
    case IR_STMT_CALL:
        return ir_call_name(stmt)
                   ? arena_format(motion->arena, "the call of %s", ir_call_name(stmt))
                   : "an indirect call";
    case IR_STMT_ASM:
        return "an asm";
    default:
        return ir_stmt_memory_use(stmt) ? "a write to a whole object" : "an invariant expression";
    }
}

/* Legality */

bool motion_can_move(const struct motion *motion, ir_stmt stmt)
{
    ir_value result = ir_stmt_result(stmt);
    if (!result || ir_value_is_pinned(result) || ir_stmt_memory_definition(stmt) ||
        ir_stmt_is_barrier(stmt) || ir_stmt_ends_block(stmt))
        return false;
    return !motion->has_side_effects || !ir_stmt_depends_on_rounding(stmt);
}

/* A sanitizer would take a needless load for a race, or for a use out of scope. */
bool motion_is_harmless(ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) != IR_STMT_LOAD)
        return !ir_stmt_may_trap(stmt);
    return !ir_function_is_instrumented() &&
           (ir_access_is_always_readable(stmt) || ir_load_is_always_safe(stmt));
}

bool motion_reads_steady_memory(struct motion *motion, ir_stmt stmt)
{
    if (!ir_stmt_memory_use(stmt))
        return true;
    struct ir_footprint *read =
        ir_footprint_across(motion->loop, ir_footprint_read(motion->arena, stmt));
    vec_each (other, &motion->memory_users) {
        if (!motion_may_ask(motion, stmt))
            return false;
        if (!ir_may_change(*other, read))
            continue;
        if (ir_stmt_kind(stmt) != IR_STMT_LOAD || !ir_access_is_repeated_by(stmt, *other))
            motion_refuse(motion, stmt, "left %s in the loop: %s may change what it reads",
                          motion_describe(motion, stmt), motion_describe(motion, *other));
        return false;
    }
    return true;
}

bool motion_is_invariant(const struct motion *motion, ir_value value)
{
    return !ir_value_is_pinned(value) && (ir_loop_is_outside(motion->loop, value) ||
                                          pointer_map_get(&motion->invariant_of, value));
}

bool motion_are_invariant(const struct motion *motion, ir_value_list values)
{
    vec_each (value, &values)
        if (!motion_is_invariant(motion, *value))
            return false;
    return true;
}

/* Whether STMT is sure to run if an invariant branch, itself sure to run, goes its way. */
static bool has_invariant_guard(const struct motion *motion, ir_stmt stmt)
{
    ir_block block = ir_stmt_block(stmt);
    if (ir_block_predecessor_count(block) != 1)
        return false;
    ir_stmt guard = ir_last_stmt(ir_edge_source(ir_block_predecessor(block, 0)));
    return guard && ir_stmt_kind(guard) == IR_STMT_BRANCH && !motion->has_side_effects &&
           !motion->may_throw && is_certain(&motion->certainties, guard) &&
           motion_are_invariant(motion, ir_stmt_uses(motion->arena, guard));
}

static enum placement placement_of(struct motion *motion, ir_stmt stmt)
{
    ir_block block = ir_stmt_block(stmt);
    if (is_certain(&motion->certainties, stmt))
        return PLACE_CERTAIN;
    if (motion_is_harmless(stmt) && motion_may_speculate(motion, block))
        return PLACE_SPECULATIVE;
    if (!motion_is_frequent(motion, block))
        return PLACE_NOWHERE;
    if (!ir_loop_first_child(motion->loop) && has_invariant_guard(motion, stmt))
        return PLACE_GUARDED;
    motion_refuse(motion, stmt, "left %s in the loop: it may not be reached, and %s",
                  motion_describe(motion, stmt),
                  motion_is_harmless(stmt) ? "licm-mode is strict" : "may trap");
    return PLACE_NOWHERE;
}

/* Costs */

static int cost_of_operation(ir_stmt stmt)
{
    struct ir_computation computation = ir_stmt_computation(stmt);
    ir_type type = ir_value_type(ir_stmt_result(stmt));
    if (computation.operation == IR_COPY || computation.operation == IR_PARENTHESIZE)
        return 0;
    if (ir_is_division(computation.operation))
        return COST_DIVIDE;
    if (computation.operation == IR_MULTIPLY ||
        (ir_type_kind(type) != IR_INTEGER && ir_type_kind(type) != IR_POINTER &&
         ir_type_kind(type) != IR_BOOLEAN))
        return COST_MULTIPLY;
    bool only_renames = computation.operation == IR_CONVERT &&
                        ir_type_size(type) <= ir_type_size(ir_value_type(computation.operands[0]));
    return only_renames ? 0 : COST_SIMPLE;
}

static int own_cost(ir_stmt stmt)
{
    switch (ir_stmt_kind(stmt)) {
    case IR_STMT_OPERATION:
        return cost_of_operation(stmt);
    case IR_STMT_ADDRESS:
        return COST_SIMPLE;
    case IR_STMT_CALL:
        return COST_DIVIDE;
    default:
        return COST_LOAD;
    }
}

static void consider(struct motion *motion, ir_stmt stmt)
{
    if (!motion_can_move(motion, stmt))
        return;
    ir_value_list operands = ir_stmt_uses(motion->arena, stmt);
    if (!motion_are_invariant(motion, operands) || !motion_reads_steady_memory(motion, stmt))
        return;
    struct invariant found = {ir_stmt_result(stmt), placement_of(motion, stmt), own_cost(stmt)};
    if (found.placement == PLACE_NOWHERE)
        return;
    vec_each (operand, &operands) {
        const struct invariant *used = pointer_map_get(&motion->invariant_of, *operand);
        if (used && found.cost < COST_LIMIT)
            found.cost += used->cost;
    }
    struct invariant *invariant = arena_copy(motion->arena, &found, sizeof found);
    vec_push(motion->arena, &motion->invariants, invariant);
    pointer_map_put(motion->arena, &motion->invariant_of, found.name, invariant);
}

void motion_find_invariants(struct motion *motion)
{
    vec_each (block, &motion->blocks)
        if (ir_block_loop(*block) == motion->loop)
            for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
                consider(motion, stmt);
}

/* Moving */

static void hoist_operands(struct motion *motion, ir_stmt stmt)
{
    ir_value_list operands = ir_stmt_uses(motion->arena, stmt);
    vec_each (operand, &operands)
        motion_hoist(motion, *operand);
}

/* Computes STMT's value before the loop if its guard passes, and makes STMT a copy of that. */
static void compute_under_guard(struct motion *motion, ir_stmt stmt)
{
    ir_edge way = ir_block_predecessor(ir_stmt_block(stmt), 0);
    ir_stmt guard = ir_last_stmt(ir_edge_source(way));
    hoist_operands(motion, guard);
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(motion->loop));
    struct ir_computation test = ir_stmt_computation(guard);
    ir_value passes = ir_build_operation(&builder, ir_boolean_type(), &test);
    if (!ir_edge_is_true(way))
        passes = ir_build_binary(&builder, IR_XOR, passes, ir_one(ir_boolean_type()));

    builder = ir_builder_if(ir_loop_entry(motion->loop), passes, ir_edge_probability(way));
    ir_value value = ir_stmt_result(ir_copy_stmt(&builder, stmt));
    ir_set_to_copy(stmt, join_detour(&builder, value, ir_zero(ir_value_type(value))));
}

void motion_hoist(struct motion *motion, ir_value value)
{
    if (ir_loop_is_outside(motion->loop, value))
        return;
    const struct invariant *invariant = pointer_map_get(&motion->invariant_of, value);
    hoist_operands(motion, ir_value_definition(value));
    if (invariant->placement == PLACE_GUARDED)
        compute_under_guard(motion, ir_value_definition(value));
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(motion->loop));
    ir_move_stmt(&builder, ir_value_definition(value));
    if (invariant->placement != PLACE_CERTAIN)
        ir_make_speculative(ir_value_definition(value));
}
