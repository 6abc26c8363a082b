/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Taking divisions and remainders out of loops.

       for (i = 0; i < count; i++)          for (i = 0; i < count; i += run) {
           out[i] = ring[i % n];     ==>        run = min(n, count - i);
                                                for (r = 0; r < run; r++)
                                                    out[i + r] = ring[r];
                                            }

   If the dividend is an induction variable, the quotient and the remainder become counters that
   wrap; if they wrap seldom, the loop is split there, as above.  Any other division by an invariant
   becomes a multiplication by a reciprocal.  Both are exact, but counters need a positive divisor
   and a dividend that neither is negative nor wraps: "(head + i) % 10" jumps from 5 to 0 where an
   unsigned sum does.  What a guard cannot confirm runs the original loop, and so does a divisor
   with which a division may trap.

   In "i = (i + 1) % n" neither may apply, as when n changes.  Then a test skips the division for
   as long as i + 1 is below n. */
#include "divmod.h"

#include <string.h>

#include "landing.h"
#include "weft/iterations.h"

/* Finding */

static bool is_division(ir_stmt stmt)
{
    if (ir_stmt_kind(stmt) != IR_STMT_OPERATION)
        return false;
    enum ir_operation operation = ir_stmt_computation(stmt).operation;
    ir_type type = ir_value_type(ir_stmt_result(stmt));
    return ir_is_division(operation) && ir_type_kind(type) == IR_INTEGER &&
           ir_type_precision(type) <= 64;
}

static bool divides_by_constant(ir_stmt division)
{
    return ir_value_is_constant(divisor_of(division));
}

/* GCC divides by a constant well enough, so only long runs without wrapping can do better. */
static bool is_candidate(const struct pass_context *context, ir_stmt stmt)
{
    int64_t constant;
    return is_division(stmt) && (!ir_value_as_integer(divisor_of(stmt), &constant) ||
                                 constant >= pass_param(context, PARAM_DIVMOD_MIN_CONSTANT));
}

/* By the number of their innermost loop, each after those that dominate it.  Null if none. */
static ir_stmt_list *find_candidates(struct pass_context *context)
{
    struct arena *arena = pass_arena(context);
    ir_stmt_list *candidates = NULL;
    ir_block_list blocks = ir_function_blocks(arena);
    vec_each (block, &blocks) {
        ir_loop loop = ir_block_loop(*block);
        ir_stmt first = loop == ir_root_loop() ? NULL : ir_first_stmt(*block);
        for (ir_stmt stmt = first; stmt; stmt = ir_next_stmt(stmt)) {
            if (!is_candidate(context, stmt))
                continue;
            if (!candidates)
                candidates = arena_array(arena, ir_stmt_list, ir_loop_limit());
            vec_push(arena, &candidates[ir_loop_number(loop)], stmt);
        }
    }
    return candidates;
}

/* An exit that fails, as a bounds check does, says little about how long the loop will run. */
static void find_trips(struct divmod *plan)
{
    ir_edge_list exits = ir_loop_exits(plan->arena, plan->loop);
    vec_each (exit, &exits) {
        struct ir_trips trips;
        if ((plan->is_counted && ir_edge_fails(*exit)) ||
            !ir_exit_trips(plan->loop, *exit, &trips) ||
            ir_type_precision(ir_value_type(trips.count)) > 64)
            continue;
        plan->trips = trips;
        plan->is_counted = true;
    }
}

static bool has_call(const struct divmod *plan, bool counts_inexpensive)
{
    vec_each (block, &plan->blocks)
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            if (ir_stmt_kind(stmt) == IR_STMT_CALL &&
                (!ir_call_is_inexpensive(stmt) ||
                 (counts_inexpensive && !ir_call_is_speculable(stmt))))
                return true;
    return false;
}

/* Proving and judging */

static const char *why_loop_gains_nothing(const struct divmod *plan, int size, int divisions)
{
    if (ir_loop_first_child(plan->loop))
        return "the time goes to an inner loop";
    if (ir_loop_is_cold(plan->loop))
        return "the loop seldom runs";
    if (has_call(plan, false))
        return "the loop calls a function, which takes longer";
    if (size > divisions * pass_param(plan->context, PARAM_DIVMOD_MAX_WORK))
        return "the loop's other work hides it; raise divmod-max-work";
    if (ir_loop_most_trips(plan->loop) <
        (uint64_t)pass_param(plan->context, PARAM_DIVMOD_MIN_TRIPS) - 1)
        return "the loop has too few iterations; lower divmod-min-trips";
    return NULL;
}

static const char *loop_objection(const struct divmod *plan, int divisions)
{
    int size = 0;
    vec_each (block, &plan->blocks)
        size += ir_block_size(*block);
    if (size > pass_param(plan->context, PARAM_DIVMOD_MAX_SIZE))
        return arena_format(plan->arena, "the loop has %d instructions; raise divmod-max-size",
                            size);
    if (!ir_loop_can_be_copied(plan->loop))
        return "the loop cannot be copied, because of setjmp, asm goto or a computed goto";
    return pass_forced(plan->context) ? NULL : why_loop_gains_nothing(plan, size, divisions);
}

static const char *why_untouchable(ir_stmt division)
{
    if (ir_stmt_may_throw(division))
        return "it may throw, under -fnon-call-exceptions";
    if (ir_value_is_pinned(ir_stmt_result(division)) || ir_value_is_pinned(dividend_of(division)) ||
        ir_value_is_pinned(divisor_of(division)))
        return "its variables live across setjmp or a computed goto";
    return NULL;
}

/* GCC may have moved the load to the end of the iteration before. */
static bool is_reloaded(ir_loop loop, ir_value value)
{
    value = without_conversions(value);
    ir_stmt source = ir_value_definition(value);
    if (source && ir_stmt_kind(source) == IR_STMT_PHI &&
        ir_stmt_block(source) == ir_loop_header(loop))
        source = ir_value_definition(next_value(loop, value));
    return source && ir_stmt_kind(source) == IR_STMT_LOAD;
}

static const char *why_divisor_is_unknown(const struct divmod *plan, ir_stmt division)
{
    ir_value divisor = divisor_of(division);
    if (may_read_undefined(plan->arena, division))
        return "an operand may be uninitialized";
    if (induction_is_invariant(plan->induction, divisor))
        return NULL;
    return is_reloaded(plan->loop, divisor)
               ? "the divisor is loaded in each iteration; if it stays the same, copy it to a "
                 "local variable"
               : "the divisor changes in the loop";
}

static bool runs_seldom(const struct divmod *plan, ir_stmt division)
{
    return 100 * ir_block_frequency(ir_stmt_block(division)) <
           (double)pass_param(plan->context, PARAM_DIVMOD_MIN_SHARE) *
               ir_block_frequency(ir_loop_header(plan->loop));
}

static const char *reciprocal_objection(const struct divmod *plan, ir_stmt division)
{
    if (!has_reciprocals(narrowest_type(division)))
        return "the target cannot multiply numbers of this width";
    if (pass_forced(plan->context))
        return NULL;
    if (!plan->is_counted)
        return "the number of iterations is unknown, and a few would not repay a reciprocal";
    if (induction_is_self_dependent(plan->induction, ir_stmt_result(division)) &&
        !reciprocal_shortens_chain(narrowest_type(division)))
        return "each iteration waits for the last one's result, which a reciprocal would not "
               "give sooner on this processor";
    return NULL;
}

/* Setting up any other counter takes a division, which a loop of one iteration would not repay. */
static bool counter_pays(const struct divmod *plan, const struct counter *counter)
{
    int64_t start;
    return plan->is_counted || pass_forced(plan->context) ||
           (has_unit_step(counter) && ir_value_as_integer(counter->evolution.base, &start) &&
            start == 0);
}

static bool is_cycle(const struct divmod *plan, ir_value variable)
{
    vec_each (counter, &plan->counters)
        if ((*counter)->cycle == variable)
            return true;
    return false;
}

/* Inner loops are for the vectorizer, which takes reductions but no other recurrence. */
static bool should_split(const struct divmod *plan)
{
    if (plan->counters.count == 0 || !plan->is_counted || ir_loop_first_child(plan->loop) ||
        !ir_loop_exit(plan->loop) || ir_loop_exit(plan->loop) != bottom_test(plan->loop) ||
        ir_stmt_kind(ir_last_stmt(ir_edge_source(ir_loop_exit(plan->loop)))) != IR_STMT_BRANCH ||
        ir_first_phi(ir_loop_latch(plan->loop)) || ir_memory_phi(ir_loop_latch(plan->loop)) ||
        has_call(plan, true))
        return false;
    vec_each (counter, &plan->counters)
        if (!has_unit_step(*counter))
            return false;
    for (ir_stmt phi = ir_first_phi(ir_loop_header(plan->loop)); phi; phi = ir_next_phi(phi))
        if (ir_value_is_pinned(ir_stmt_result(phi)) ||
            (!pass_forced(plan->context) && !is_cycle(plan, ir_stmt_result(phi)) &&
             induction_is_recurrence(plan->induction, phi)))
            return false;
    return true;
}

/* Planning */

static struct counter *share_counter(struct divmod *plan, struct counter *counter)
{
    vec_each (known, &plan->counters)
        if ((*known)->dividend == counter->dividend && (*known)->cycle == counter->cycle &&
            ir_values_match((*known)->divisor, counter->divisor))
            return *known;
    vec_push(plan->arena, &plan->counters, counter);
    return counter;
}

static bool plan_counter(struct divmod *plan, ir_stmt stmt)
{
    struct counter *counter = find_counter(plan, stmt);
    if (!counter || !counter_pays(plan, counter))
        return false;
    struct division division = {stmt, share_counter(plan, counter),
                                .type = ir_value_type(counter->divisor)};
    vec_push(plan->arena, &plan->divisions, division);
    return true;
}

/* Returns why the division stays, or null. */
static const char *plan_division(struct divmod *plan, ir_stmt stmt)
{
    const char *reason = why_divisor_is_unknown(plan, stmt);
    if (reason)
        return reason;
    if (!pass_forced(plan->context) && runs_seldom(plan, stmt))
        return "few iterations reach it; lower divmod-min-share";
    if (plan_counter(plan, stmt) || divides_by_constant(stmt))
        return NULL;
    if (steps_around_ring(plan->arena, stmt))
        return "it need only run when the index wraps";
    reason = reciprocal_objection(plan, stmt);
    if (!reason)
        vec_push(plan->arena, &plan->divisions,
                 ((struct division){stmt, .type = narrowest_type(stmt)}));
    return reason;
}

static bool has_gain(const struct divmod *plan)
{
    vec_each (division, &plan->divisions)
        if (plan->splits || !divides_by_constant(division->stmt))
            return true;
    return false;
}

/* Remarks */

/* GCC calls its copies of a global n.0, n.1 and so on. */
static const char *describe(const struct divmod *plan, ir_stmt division)
{
    const char *kind = gives_remainder(division) ? "remainder" : "division";
    ir_value divisor = without_conversions(divisor_of(division));
    const char *name = ir_value_is_constant(divisor) ? ir_value_text(plan->arena, divisor)
                                                     : ir_value_name(divisor);
    return name ? arena_format(plan->arena, "the %s by %.*s", kind, (int)strcspn(name, "."), name)
                : arena_format(plan->arena, "the %s", kind);
}

static void report_missed(const struct divmod *plan, ir_stmt division, const char *reason)
{
    remark_missed(location_in_loop(plan->loop, division), "divmod",
                  arena_format(plan->arena, "kept %s: %s", describe(plan, division), reason));
}

static void report(const struct divmod *plan, ir_stmt division, const char *change)
{
    remark_optimized(location_in_loop(plan->loop, division), "divmod",
                     arena_format(plan->arena, "%s %s", describe(plan, division), change));
    FILE *dump = pass_dump(plan->context);
    if (dump)
        fprintf(dump, "%s %s\n", ir_stmt_text(plan->arena, division), change);
}

/* Rewriting */

static void replace_divisions(struct divmod *plan)
{
    vec_each (division, &plan->divisions)
        report(plan, division->stmt,
               !division->counter ? "is now a multiplication by a reciprocal"
               : plan->splits     ? "is now a counter, with an inner loop from wrap to wrap"
                                  : "is now a counter that wraps");
    guard_divisions(plan);
    vec_each (counter, &plan->counters)
        build_counter(plan->loop, *counter);
    multiply_by_reciprocals(plan);
    vec_each (division, &plan->divisions)
        if (division->counter)
            replace_stmt(division->stmt, gives_remainder(division->stmt)
                                             ? division->counter->remainder
                                             : division->counter->quotient);
    if (plan->splits)
        split_at_wraps(plan);
}

/* For a division that stays.  Returns whether it changed. */
static bool skip_or_keep(const struct divmod *plan, ir_stmt division, const char *reason)
{
    if (divides_by_constant(division))
        return false;
    if (why_untouchable(division) || !steps_around_ring(plan->arena, division) ||
        (ir_loop_is_cold(plan->loop) && !pass_forced(plan->context))) {
        report_missed(plan, division, reason);
        return false;
    }
    if (!pass_claim_rewrite(plan->context))
        return false;
    report(plan, division, "is now computed only when the index wraps");
    divide_only_on_wrap(division);
    return true;
}

static bool optimize_loop(struct divmod *plan, const ir_stmt_list *candidates)
{
    const char *objection = loop_objection(plan, candidates->count);
    if (!objection) {
        find_trips(plan);
        plan->induction = induction_analyze(plan->arena, plan->loop);
        induction_dump(plan->induction, pass_dump(plan->context));
    }
    const char **reasons = arena_array(plan->arena, const char *, candidates->count);
    for (int i = 0; i < candidates->count; i++) {
        reasons[i] = why_untouchable(candidates->items[i]);
        if (!reasons[i])
            reasons[i] = objection ? objection : plan_division(plan, candidates->items[i]);
    }
    plan->splits = should_split(plan);

    bool changed = false;
    for (int i = 0; i < candidates->count; i++)
        changed |= reasons[i] && skip_or_keep(plan, candidates->items[i], reasons[i]);
    if (!has_gain(plan) || !pass_claim_rewrite(plan->context))
        return changed;
    replace_divisions(plan);
    return true;
}

static bool optimize_loops(struct pass_context *context, const ir_stmt_list *candidates)
{
    struct arena *arena = pass_arena(context);
    long rewritten = 0;
    ir_loop_list loops = ir_function_loops(arena);
    vec_each (loop, &loops) {
        const ir_stmt_list *own = &candidates[ir_loop_number(*loop)];
        struct pass_context *own_context = pass_for_loop(context, PASS_DIVMOD, *loop);
        if (own->count == 0 || !own_context)
            continue;
        struct divmod plan = {own_context, arena, *loop, .blocks = ir_loop_blocks(arena, *loop)};
        if (rewritten == pass_param(context, PARAM_DIVMOD_MAX_LOOPS)) {
            report_missed(&plan, own->items[0], "too many loops; raise divmod-max-loops");
        } else if (optimize_loop(&plan, own)) {
            ir_loops_refresh();
            rewritten++;
        }
    }
    return rewritten > 0;
}

/* Few functions get past the first search, and the normal form may change their loops. */
bool divmod_run(struct pass_context *context)
{
    if (!ir_function_has_loops() || !find_candidates(context))
        return false;
    ir_loops_begin();
    const ir_stmt_list *candidates = find_candidates(context);
    bool changed = candidates && optimize_loops(context, candidates);
    ir_loops_end(changed);
    return changed;
}
