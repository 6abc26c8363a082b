/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tail recursion becomes a loop.  What is still to be done to the result goes into accumulators.

       int sum(list *l) {                       int sum(list *l) {
           if (!l) return 0;                        unsigned total = 0;
           return l->head + sum(l->tail);           for (; l; l = l->tail) total += l->head;
       }                                            return total;
                                                }

   It is legal if the call must reach this very function, nothing can see the frame that is reused,
   and the result meets only associative operations on its way to the return.  The accumulators
   wrap, because the new order may overflow where the old did not.  In "int x; return f(&x);" the
   callee's x and its caller's would become one. */
#include "associative.h"
#include "tail_call.h"

/* The function returns SUM + FACTOR * value, or, in the other families, SUM combined with the
   value.  Each is null if no call needs it. */
struct pending {
    ir_value sum, factor;
};

struct recursion {
    struct pass_context *context;
    struct arena *arena;
    ir_block_list blocks;
    bool only_reads, has_plain_frame;
    VEC(struct tail_call) tails;
    enum ir_operation family;
    ir_type type;             /* of the accumulators */
    ir_value_list parameters; /* as the loop carries them; null for one that never changes */
    struct pending pending;
};

static ir_stmt_list find_recursive_calls(const struct recursion *recursion)
{
    ir_stmt_list calls = {0};
    vec_each (block, &recursion->blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_call_is_recursive(stmt))
                vec_push(recursion->arena, &calls, stmt);
    return calls;
}

static bool block_only_reads(ir_block block)
{
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_call_is_recursive(stmt)
                ? ir_call_destination(stmt) != ir_stmt_result(stmt)
                : ir_stmt_memory_definition(stmt) || ir_stmt_is_barrier(stmt))
            return false;
    return true;
}

/* GCC may not have found out yet.  Without a loop, each call returns or exhausts the stack. */
static bool function_only_reads(const struct recursion *recursion)
{
    bool *is_passed = arena_array(recursion->arena, bool, ir_block_limit());
    vec_each (block, &recursion->blocks) {
        is_passed[ir_block_number(*block)] = true;
        for (int i = 0; i < ir_block_successor_count(*block); i++)
            if (is_passed[ir_block_number(ir_edge_target(ir_block_successor(*block, i)))])
                return false;
        if (!block_only_reads(*block))
            return false;
    }
    return true;
}

static bool is_harmless(const struct recursion *recursion, ir_stmt call)
{
    return recursion->only_reads || (!ir_stmt_is_barrier(call) && !ir_stmt_memory_definition(call));
}

static struct tail_call follow(const struct recursion *recursion, ir_stmt call)
{
    return tail_call_follow(recursion->context, call, is_harmless(recursion, call));
}

static const char *find_obstacle(const struct recursion *recursion, const struct tail_call *tail,
                                 ir_value exposed)
{
    if (tail->obstacle)
        return tail->obstacle;
    if (ir_function_is_interposable())
        return "another definition may replace the function when it is linked or loaded; "
               "static or -fno-semantic-interposition rules that out";
    if (!recursion->has_plain_frame)
        return "the function takes variable arguments or the address of a parameter, "
               "or calls alloca or setjmp";
    if (exposed)
        return arena_format(recursion->arena, "it may use the address of %s",
                            ir_value_name(exposed) ? ir_value_name(exposed) : "a temporary");
    if (!ir_call_fits_frame(tail->call))
        return "it has an exception handler, or passes a new value in memory";
    if (tail->family && recursion->family && tail->family != recursion->family)
        return "another call needs an accumulator of a different kind";
    return NULL;
}

static ir_type accumulator_type(const struct tail_call *tail)
{
    ir_type type = ir_value_type(ir_stmt_result(tail->call));
    return tail->family == IR_ADD ? wrapping_type(type) : type;
}

static void choose_tails(struct recursion *recursion, const ir_stmt_list *calls)
{
    ir_value *exposed = ir_addressable_locals(recursion->arena, calls);
    const char *name = pass_name(PASS_TAIL_RECURSION);
    for (int i = 0; i < calls->count; i++) {
        struct tail_call tail = follow(recursion, calls->items[i]);
        ir_location location = ir_stmt_location(tail.call);
        const char *obstacle = find_obstacle(recursion, &tail, exposed[i]);
        if (obstacle)
            remark_missed(location, name,
                          arena_format(recursion->arena, "the recursive call stays: %s", obstacle));
        if (obstacle || !pass_claim_rewrite(recursion->context))
            continue;
        remark_optimized(location, name,
                         tail.family ? "turned the recursive call into a loop, with an accumulator"
                                     : "turned the recursive call into a loop");
        vec_push(recursion->arena, &recursion->tails, tail);
        if (tail.family) {
            recursion->family = tail.family;
            recursion->type = accumulator_type(&tail);
        }
    }
}

static bool parameter_changes(const struct recursion *recursion, int index, ir_value incoming)
{
    vec_each (tail, &recursion->tails)
        if (ir_call_argument(tail->call, index) != incoming)
            return true;
    return false;
}

static ir_value carry_parameter(ir_block start, ir_value incoming)
{
    ir_stmt phi = ir_new_phi(start, ir_value_type(incoming));
    ir_replace_uses(incoming, ir_stmt_result(phi));
    ir_set_phi_argument(phi, ir_block_predecessor(start, 0), incoming);
    ir_rebind_parameter(start, incoming, ir_stmt_result(phi));
    return ir_stmt_result(phi);
}

static void carry_parameters(struct recursion *recursion, ir_block start)
{
    recursion->parameters = ir_function_parameters(recursion->arena);
    for (int i = 0; i < recursion->parameters.count; i++) {
        ir_value incoming = recursion->parameters.items[i];
        bool changes = incoming && parameter_changes(recursion, i, incoming);
        recursion->parameters.items[i] = changes ? carry_parameter(start, incoming) : NULL;
    }
}

/* The constant that changes nothing when FAMILY combines it with a value. */
static ir_value neutral_value(struct ir_builder *builder, enum ir_operation family, ir_type type)
{
    if (family != IR_AND && family != IR_MIN && family != IR_MAX)
        return ir_zero(type);
    ir_type bits = ir_unsigned_type(type);
    ir_value value = ir_integer(bits, -1);
    if (family != IR_AND && !ir_type_is_unsigned(type))
        value = ir_build_binary(builder, IR_SHIFT_RIGHT, value, ir_one(bits));
    if (family == IR_MAX)
        value = ir_build_binary(builder, IR_XOR, value, ir_integer(bits, -1));
    return ir_build_convert(builder, type, value);
}

static ir_value new_accumulator(ir_block start, ir_value initial)
{
    ir_stmt phi = ir_new_phi(start, ir_value_type(initial));
    ir_set_phi_argument(phi, ir_block_predecessor(start, 0), initial);
    return ir_stmt_result(phi);
}

static bool step_scales(const struct tail_step *step)
{
    return step->operation == IR_MULTIPLY || step->operation == IR_NEGATE ||
           (step->operation == IR_SUBTRACT && step->result_is_second);
}

static bool step_combines(const struct tail_step *step)
{
    return step->operation != IR_MULTIPLY && step->operation != IR_NEGATE;
}

static void create_accumulators(struct recursion *recursion, ir_block start)
{
    struct pending *pending = &recursion->pending;
    struct ir_builder builder = ir_builder_at_start(start);
    vec_each (tail, &recursion->tails)
        vec_each (step, &tail->steps) {
            if (step_scales(step) && !pending->factor)
                pending->factor = new_accumulator(start, ir_one(recursion->type));
            if (step_combines(step) && !pending->sum)
                pending->sum = new_accumulator(
                    start, neutral_value(&builder, recursion->family, recursion->type));
        }
}

static ir_value scale(struct ir_builder *builder, ir_type type, ir_value factor, ir_value value)
{
    value = ir_build_convert(builder, type, value);
    return factor ? ir_build_binary(builder, IR_MULTIPLY, factor, value) : value;
}

static void accumulate(const struct recursion *recursion, struct ir_builder *builder,
                       struct pending *pending, const struct tail_step *step)
{
    ir_type type = recursion->type;
    ir_value term = step->operand ? scale(builder, type, pending->factor, step->operand) : NULL;
    if (step_combines(step)) {
        bool subtracts = step->operation == IR_SUBTRACT && !step->result_is_second;
        pending->sum = ir_build_binary(builder, subtracts ? IR_SUBTRACT : recursion->family,
                                       pending->sum, term);
    }
    if (step->operation == IR_MULTIPLY)
        pending->factor = term;
    else if (step_scales(step))
        pending->factor = build_negation(builder, pending->factor);
}

/* A PHI is known by its result, because it may move when its block gains an edge. */
static void carry(ir_value carried, ir_edge edge, ir_value value)
{
    if (carried)
        ir_set_phi_argument(ir_value_definition(carried), edge, value);
}

static void jump_back(const struct recursion *recursion, ir_stmt call, ir_block start)
{
    /* Followed anew, because the parameters have new names. */
    struct tail_call tail = follow(recursion, call);
    struct ir_builder builder = ir_builder_before(call);
    vec_each (stmt, &tail.early) {
        ir_move_stmt(&builder, *stmt);
        if (!is_harmless(recursion, call))
            ir_make_speculative(*stmt);
    }
    struct pending pending = recursion->pending;
    for (int i = tail.steps.count - 1; i >= 0; i--)
        accumulate(recursion, &builder, &pending, &tail.steps.items[i]);

    ir_edge back = ir_restart_at(call, start);
    for (int i = 0; i < recursion->parameters.count; i++)
        carry(recursion->parameters.items[i], back, ir_call_argument(call, i));
    carry(recursion->pending.sum, back, pending.sum);
    carry(recursion->pending.factor, back, pending.factor);
}

static void settle_return(const struct recursion *recursion, ir_stmt stmt)
{
    ir_value value;
    if (!stmt || !ir_stmt_returns(stmt, &value) || !value)
        return;
    struct ir_builder builder = ir_builder_before(stmt);
    struct pending pending = recursion->pending;
    ir_type type = ir_value_type(value);
    if (ir_type_kind(type) == IR_POINTER) {
        value = ir_build_binary(&builder, IR_POINTER_ADD, value, pending.sum);
    } else {
        value = scale(&builder, recursion->type, pending.factor, value);
        if (pending.sum)
            value = ir_build_binary(&builder, recursion->family, pending.sum, value);
    }
    ir_set_returned_value(stmt, ir_build_convert(&builder, type, value));
}

static void rewrite(struct recursion *recursion)
{
    ir_block start = ir_split_edge(ir_block_successor(ir_entry_block(), 0));
    carry_parameters(recursion, start);
    create_accumulators(recursion, start);
    vec_each (tail, &recursion->tails)
        jump_back(recursion, tail->call, start);
    for (int i = 0; recursion->family && i < ir_block_predecessor_count(ir_exit_block()); i++)
        settle_return(recursion,
                      ir_last_stmt(ir_edge_source(ir_block_predecessor(ir_exit_block(), i))));
    ir_finish_edits();
    ir_recompute_aliases();
}

bool tail_recursion_run(struct pass_context *context)
{
    struct recursion recursion = {.context = context, .arena = pass_arena(context)};
    recursion.blocks = ir_function_blocks(recursion.arena);
    ir_stmt_list calls = find_recursive_calls(&recursion);
    if (calls.count == 0)
        return false;
    recursion.only_reads = function_only_reads(&recursion);
    recursion.has_plain_frame = ir_function_has_plain_frame();
    choose_tails(&recursion, &calls);
    if (recursion.tails.count)
        rewrite(&recursion);
    return recursion.tails.count;
}
