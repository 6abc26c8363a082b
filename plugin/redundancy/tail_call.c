/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tail_call.h. */
#include "tail_call.h"

#include "associative.h"
#include "weft/pointer_map.h"

struct follower {
    struct arena *arena;
    struct tail_call tail;
    bool is_harmless;
    ir_value carrier;             /* the call's result, after the steps so far */
    struct pointer_map arguments; /* of the PHIs passed */
    struct pointer_map dependent; /* the names that need the call's result */
};

static ir_value resolve(const struct follower *follower, ir_value value)
{
    ir_value argument = pointer_map_get(&follower->arguments, value);
    return argument ? argument : value;
}

static bool is_dependent(const struct follower *follower, ir_value value)
{
    return pointer_map_get(&follower->dependent, resolve(follower, value));
}

static void carry_in(struct follower *follower, ir_value value)
{
    follower->carrier = value;
    pointer_map_put(follower->arena, &follower->dependent, value, value);
}

static enum ir_operation family_of(enum ir_operation operation)
{
    return operation == IR_MULTIPLY ? IR_ADD : associative_family(operation);
}

/* Whether doing OPERATION in TYPE gives the same RETURNED value as doing it in that type.  The low
   bits of sums, products and bitwise results depend on the low bits of the operands alone. */
static bool keeps_result(enum ir_operation operation, ir_type type, ir_type returned)
{
    bool orders = operation == IR_MIN || operation == IR_MAX;
    enum ir_type_kind kind = ir_type_kind(returned);
    if (ir_type_kind(type) != kind || ir_type_overflow_traps(type))
        return false;
    if (kind == IR_INTEGER && !orders)
        return ir_type_precision(type) >= ir_type_precision(returned);
    if (kind == IR_REAL && orders)
        return false;
    return kind != IR_OTHER_TYPE && kind != IR_COMPLEX_NUMBER && ir_types_match(type, returned) &&
           (kind != IR_POINTER || operation == IR_POINTER_ADD || operation == IR_CONVERT);
}

static const char *add_step(struct follower *follower, const struct ir_computation *computation)
{
    struct tail_call *tail = &follower->tail;
    enum ir_operation family = family_of(computation->operation);
    if (!family || (tail->family && tail->family != family))
        return "no accumulator can stand for what is done to its result";
    bool is_second = resolve(follower, computation->operands[0]) != follower->carrier;
    ir_value other = computation->count == 2 ? computation->operands[!is_second] : NULL;
    if (other && is_dependent(follower, other))
        return "its result is used twice";
    if (ir_type_kind(ir_value_type(follower->carrier)) == IR_REAL && !ir_may_reassociate_reals())
        return "an accumulator would reorder floating-point operations, "
               "which -fassociative-math allows";
    tail->family = family;
    struct tail_step step = {computation->operation, other ? resolve(follower, other) : NULL,
                             is_second};
    vec_push(follower->arena, &tail->steps, step);
    return NULL;
}

static const char *follow_dependent(struct follower *follower, ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return "its result is used before the return";
    struct ir_computation computation = ir_stmt_computation(stmt);
    ir_value result = ir_stmt_result(stmt);
    bool takes_carrier = false;
    for (int i = 0; i < computation.count; i++)
        takes_carrier |= resolve(follower, computation.operands[i]) == follower->carrier;
    if (!takes_carrier)
        return "its result is used twice";
    if (computation.operation != IR_COPY &&
        !keeps_result(computation.operation, ir_value_type(result),
                      ir_value_type(ir_call_destination(follower->tail.call))))
        return "no accumulator can stand for what is done to its result";
    bool only_passes = computation.operation == IR_COPY || computation.operation == IR_CONVERT;
    const char *obstacle = only_passes ? NULL : add_step(follower, &computation);
    carry_in(follower, result);
    return obstacle;
}

static bool can_run_early(const struct follower *follower, ir_stmt stmt)
{
    ir_value result = ir_stmt_result(stmt);
    if (!result || ir_value_is_pinned(result) || ir_stmt_memory_definition(stmt) ||
        ir_call_is_recursive(stmt) || ir_stmt_block(stmt) != ir_stmt_block(follower->tail.call))
        return false;
    /* Any other call might change memory or the rounding mode, or never come back. */
    return follower->is_harmless ||
           (!ir_stmt_memory_use(stmt) && !ir_stmt_may_trap(stmt) &&
            (ir_type_kind(ir_value_type(result)) != IR_REAL || ir_may_reassociate_reals()));
}

static const char *follow_stmt(struct follower *follower, ir_stmt stmt)
{
    if (ir_stmt_is_barrier(stmt) || ir_stmt_ends_block(stmt))
        return "more work follows it";
    ir_value_list uses = ir_stmt_uses(follower->arena, stmt);
    vec_each (use, &uses)
        if (is_dependent(follower, *use))
            return follow_dependent(follower, stmt);
    if (!can_run_early(follower, stmt))
        return "work follows it that cannot be done before it";
    vec_push(follower->arena, &follower->tail.early, stmt);
    return NULL;
}

static void follow_edge(struct follower *follower, ir_edge edge)
{
    for (ir_stmt phi = ir_first_phi(ir_edge_target(edge)); phi; phi = ir_next_phi(phi))
        pointer_map_put(follower->arena, &follower->arguments, ir_stmt_result(phi),
                        resolve(follower, ir_phi_argument(phi, edge)));
}

static const char *follow_return(const struct follower *follower, ir_value returned)
{
    bool passes_result =
        returned ? resolve(follower, returned) == follower->carrier : !follower->tail.steps.count;
    return passes_result ? NULL : "something other than its result is returned";
}

static const char *follow_to_return(struct follower *follower, long budget)
{
    ir_block block = ir_stmt_block(follower->tail.call);
    ir_stmt stmt = ir_next_stmt(follower->tail.call);
    for (; budget > 0; budget--) {
        ir_value returned;
        if (stmt && ir_stmt_returns(stmt, &returned))
            return follow_return(follower, returned);
        if (stmt) {
            const char *obstacle = follow_stmt(follower, stmt);
            if (obstacle)
                return obstacle;
            stmt = ir_next_stmt(stmt);
            continue;
        }
        if (ir_block_successor_count(block) != 1 ||
            ir_edge_is_special(ir_block_successor(block, 0)))
            return "it does not lead straight to a return";
        follow_edge(follower, ir_block_successor(block, 0));
        block = ir_edge_target(ir_block_successor(block, 0));
        stmt = ir_first_stmt(block);
    }
    return "the way to the return is longer than max-tail-length";
}

struct tail_call tail_call_follow(struct pass_context *context, ir_stmt call, bool is_harmless)
{
    struct follower follower = {
        .arena = pass_arena(context), .tail = {.call = call}, .is_harmless = is_harmless};
    if (ir_call_destination(call))
        carry_in(&follower, ir_call_destination(call));
    const char *obstacle = follow_to_return(&follower, pass_param(context, PARAM_MAX_TAIL_LENGTH));
    follower.tail.obstacle = obstacle;
    return follower.tail;
}
