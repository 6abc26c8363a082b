/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop unswitching: a loop with an invariant "if" or "switch" gets a version for each outcome.

       for (i = 0; i < n; i++)                 if (mode == 0)
           switch (mode) {                         for (i = 0; i < n; i++) a[i] += b[i];
           case 0:  a[i] += b[i]; break;   ==> else if (mode == 1)
           case 1:  a[i] -= b[i]; break;           for (i = 0; i < n; i++) a[i] -= b[i];
           default: a[i] = 0;                  else
           }                                       for (i = 0; i < n; i++) a[i] = 0;

   The test now runs whenever the loop is entered, so it must be harmless, or sure to have run
   anyway.  In "if (a[i]) if (x < y) ..." it is neither if x is a NaN, which raises an exception
   flag, or if x is set only when some a[i] is not zero. */
#include "landing.h"
#include "weft/pass.h"

enum { UNDECIDED = -1, MAX_CONDITION_DEPTH = 4, MAX_TESTS_WEIGHED = 16, MAX_CASES = 64 };

/* A loop, and the test that is to leave it.  An outcome is the index of a successor. */
struct unswitching {
    struct arena *arena;
    ir_loop loop;
    ir_block_list blocks;
    ir_stmt_list tests; /* all that are invariant, the most frequent first */
    int size;
    ir_stmt test;
    int outcomes;
};

struct history {
    int versions; /* that the loop's source has been split into */
    bool is_refused;
};

struct unswitcher {
    struct pass_context *context;
    VEC(struct history) histories; /* by ir_loop_number */
};

static struct history *history_of(struct unswitcher *unswitcher, ir_loop loop)
{
    while (unswitcher->histories.count <= ir_loop_number(loop))
        vec_push(pass_arena(unswitcher->context), &unswitcher->histories,
                 (struct history){.versions = 1});
    return &unswitcher->histories.items[ir_loop_number(loop)];
}

/* Finding */

static bool is_switch(ir_stmt test)
{
    return ir_stmt_kind(test) == IR_STMT_SWITCH;
}

static bool is_harmless_operation(ir_stmt stmt)
{
    return ir_stmt_kind(stmt) == IR_STMT_OPERATION && !ir_stmt_may_trap(stmt) &&
           !ir_stmt_depends_on_rounding(stmt) && !ir_value_is_pinned(ir_stmt_result(stmt));
}

static bool operands_are_invariant(struct arena *arena, ir_loop loop, ir_stmt stmt, int depth)
{
    ir_value_list operands = ir_stmt_uses(arena, stmt);
    vec_each (operand, &operands) {
        ir_stmt definition = ir_value_definition(*operand);
        if (ir_value_is_pinned(*operand))
            return false;
        if (!ir_loop_is_outside(loop, *operand) &&
            (depth == MAX_CONDITION_DEPTH || !is_harmless_operation(definition) ||
             !operands_are_invariant(arena, loop, definition, depth + 1)))
            return false;
    }
    return depth > 0 || operands.count > 0;
}

static double frequency_of(ir_stmt stmt)
{
    return ir_block_frequency(ir_stmt_block(stmt));
}

static void insert_by_frequency(struct arena *arena, ir_stmt_list *tests, ir_stmt test)
{
    vec_push(arena, tests, test);
    int at = tests->count - 1;
    for (; at > 0 && frequency_of(tests->items[at - 1]) < frequency_of(test); at--)
        tests->items[at] = tests->items[at - 1];
    tests->items[at] = test;
}

/* The default set does only what pays most and GCC does not do: a switch in an innermost loop. */
static bool is_wanted(const struct pass_context *context, ir_loop loop, ir_stmt stmt)
{
    if (pass_is_requested(context, PASS_UNSWITCH) || pass_replaces(context) || pass_forced(context))
        return is_test(stmt);
    return is_switch(stmt) && !ir_loop_first_child(loop);
}

static struct unswitching describe_loop(struct pass_context *context, ir_loop loop)
{
    struct arena *arena = pass_arena(context);
    struct unswitching plan = {.arena = arena, .loop = loop, .blocks = ir_loop_blocks(arena, loop)};
    vec_each (block, &plan.blocks) {
        ir_stmt last = ir_last_stmt(*block);
        if (last && is_wanted(context, loop, last) && ir_block_successor_count(*block) > 1 &&
            plan.tests.count < MAX_TESTS_WEIGHED && operands_are_invariant(arena, loop, last, 0))
            insert_by_frequency(arena, &plan.tests, last);
    }
    if (plan.tests.count > 0)
        vec_each (block, &plan.blocks)
            plan.size += ir_block_size(*block);
    return plan;
}

/* What one test says about another */

static ir_edge edge_of(ir_stmt test, int outcome)
{
    return ir_block_successor(ir_stmt_block(test), outcome);
}

static int outcome_of(ir_stmt test, ir_edge edge)
{
    int outcome = 0;
    while (edge_of(test, outcome) != edge)
        outcome++;
    return outcome;
}

static int outcome_of_branch(ir_stmt known, ir_edge taken, ir_stmt branch)
{
    struct ir_computation a = ir_stmt_computation(known), b = ir_stmt_computation(branch);
    bool are_opposite = (a.operation == IR_EQUAL && b.operation == IR_NOT_EQUAL) ||
                        (a.operation == IR_NOT_EQUAL && b.operation == IR_EQUAL);
    if ((a.operation != b.operation && !are_opposite) ||
        !ir_values_match(a.operands[1], b.operands[1]))
        return UNDECIDED;
    bool holds = ir_edge_is_true(taken) != are_opposite;
    return ir_edge_is_true(edge_of(branch, 0)) != holds;
}

static ir_edge edge_for_case(ir_stmt choice, struct ir_case wanted)
{
    for (int i = 1; i < ir_switch_case_count(choice); i++) {
        struct ir_case own = ir_switch_case(choice, i);
        if (ir_values_match(own.low, wanted.low) && ir_values_match(own.high, wanted.high))
            return own.edge;
    }
    return NULL;
}

static int outcome_of_switch(ir_stmt known, ir_edge taken, ir_stmt choice)
{
    ir_edge found = NULL;
    if (taken == ir_switch_case(known, 0).edge)
        return UNDECIDED;
    for (int i = 1; i < ir_switch_case_count(known); i++) {
        struct ir_case values = ir_switch_case(known, i);
        if (values.edge != taken)
            continue;
        ir_edge edge = edge_for_case(choice, values);
        if (!edge || (found && edge != found))
            return UNDECIDED;
        found = edge;
    }
    return outcome_of(choice, found);
}

/* Where OTHER goes in the version for OUTCOME. */
static int implied_outcome(const struct unswitching *plan, int outcome, ir_stmt other)
{
    if (other == plan->test)
        return outcome;
    if (!other || ir_stmt_kind(other) != ir_stmt_kind(plan->test) ||
        !ir_values_match(ir_stmt_computation(other).operands[0],
                         ir_stmt_computation(plan->test).operands[0]))
        return UNDECIDED;
    ir_edge taken = edge_of(plan->test, outcome);
    return is_switch(other) ? outcome_of_switch(plan->test, taken, other)
                            : outcome_of_branch(plan->test, taken, other);
}

/* Judging */

static int size_of_version(const struct unswitching *plan, int outcome)
{
    struct pointer_map seen = {0};
    ir_block_list pending = {0};
    int size = 0;
    vec_push(plan->arena, &pending, ir_loop_header(plan->loop));
    while (pending.count > 0) {
        ir_block block = pending.items[--pending.count];
        if (pointer_map_get(&seen, block) || !ir_loop_contains(plan->loop, block))
            continue;
        pointer_map_put(plan->arena, &seen, block, block);
        int only = implied_outcome(plan, outcome, ir_last_stmt(block));
        size += ir_block_size(block) - (only == UNDECIDED ? 0 : ir_stmt_size(ir_last_stmt(block)));
        for (int i = 0; i < ir_block_successor_count(block); i++)
            if (only == UNDECIDED || only == i)
                vec_push(plan->arena, &pending, ir_edge_target(ir_block_successor(block, i)));
    }
    return size;
}

static int growth_of(const struct unswitching *plan)
{
    int total = 0;
    for (int outcome = 0; outcome < plan->outcomes; outcome++)
        total += size_of_version(plan, outcome);
    return total - plan->size;
}

static const char *why_illegal(const struct unswitching *plan)
{
    bool may_trap = ir_stmt_may_trap(plan->test);
    if (!ir_loop_can_be_copied(plan->loop))
        return "the loop cannot be copied, because of setjmp, asm goto or a computed goto";
    if (!may_trap && !may_read_undefined(plan->arena, plan->test))
        return NULL;
    struct certainties certainties = certainties_find(plan->arena, plan->loop, &plan->blocks);
    if (is_certain(&certainties, plan->test))
        return NULL;
    return may_trap ? "it may not be reached, and may raise a floating-point exception; "
                      "-fno-trapping-math allows that"
                    : "it may not be reached, and reads a variable that may not be set";
}

static const char *why_too_costly(struct unswitcher *unswitcher, const struct unswitching *plan)
{
    struct pass_context *context = unswitcher->context;
    long versions = plan->outcomes;
    for (ir_loop loop = plan->loop; loop; loop = ir_loop_parent(loop))
        versions *= history_of(unswitcher, loop)->versions;
    if (versions > pass_param(context, PARAM_MAX_UNSWITCH_VERSIONS))
        return arena_format(plan->arena, "%ld versions of the loop exceed max-unswitch-versions",
                            versions);
    if (is_switch(plan->test) && ir_switch_case_count(plan->test) > MAX_CASES)
        return "it has too many cases to test one by one";
    if ((long)plan->size * (plan->outcomes - 1) > pass_param(context, PARAM_MAX_COPIED_SIZE))
        return arena_format(plan->arena, "copies of %d instructions exceed max-copied-size",
                            plan->size);
    if (pass_forced(context))
        return NULL;
    if (ir_loop_is_cold(plan->loop) ||
        frequency_of(plan->test) <= ir_block_frequency(ir_loop_preheader(plan->loop)))
        return "it is not expected to run more often than the loop is entered";
    int growth = growth_of(plan);
    if (growth > pass_param(context, PARAM_MAX_UNSWITCH_GROWTH) * (plan->outcomes - 1))
        return arena_format(plan->arena,
                            "its versions would add %d instructions; raise max-unswitch-growth",
                            growth);
    return NULL;
}

static const char *name_of(ir_stmt test)
{
    return is_switch(test) ? "switch" : "condition";
}

static bool choose_test(struct unswitcher *unswitcher, struct unswitching *plan)
{
    const char **reasons = arena_array(plan->arena, const char *, plan->tests.count);
    for (int i = 0; i < plan->tests.count; i++) {
        plan->test = plan->tests.items[i];
        plan->outcomes = ir_block_successor_count(ir_stmt_block(plan->test));
        reasons[i] = why_too_costly(unswitcher, plan);
        if (!reasons[i])
            reasons[i] = why_illegal(plan);
        if (!reasons[i])
            return pass_claim_rewrite(unswitcher->context);
    }
    /* A test in an inner loop has another chance there. */
    for (int i = 0; i < plan->tests.count; i++) {
        ir_stmt test = plan->tests.items[i];
        if (ir_block_loop(ir_stmt_block(test)) == plan->loop)
            remark_missed(location_in_loop(plan->loop, test), "unswitch",
                          arena_format(plan->arena, "left an invariant %s in the loop: %s",
                                       name_of(test), reasons[i]));
    }
    return false;
}

/* Rewriting */

static void hoist_operands(const struct unswitching *plan, ir_stmt stmt)
{
    ir_value_list operands = ir_stmt_uses(plan->arena, stmt);
    vec_each (operand, &operands) {
        if (ir_loop_is_outside(plan->loop, *operand))
            continue;
        ir_stmt definition = ir_value_definition(*operand);
        hoist_operands(plan, definition);
        struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(plan->loop));
        ir_move_stmt(&builder, definition);
        ir_make_speculative(definition);
    }
}

static ir_value build_is_outside(struct ir_builder *builder, ir_value value, struct ir_case range)
{
    if (ir_values_match(range.low, range.high))
        return ir_build_binary(builder, IR_NOT_EQUAL, value, range.low);
    ir_value is_below = ir_build_binary(builder, IR_LESS, value, range.low);
    return ir_build_binary(builder, IR_OR, is_below,
                           ir_build_binary(builder, IR_GREATER, value, range.high));
}

/* Whether the test does not go along EDGE, which is not its last resort. */
static ir_value build_avoids(const struct unswitching *plan, ir_edge edge)
{
    struct ir_builder builder = ir_builder_at_end(ir_loop_preheader(plan->loop));
    struct ir_computation test = ir_stmt_computation(plan->test);
    builder.location = ir_stmt_location(plan->test);
    if (!is_switch(plan->test))
        return ir_build_operation(&builder, ir_boolean_type(), &test);
    ir_value avoids = NULL;
    for (int i = 1; i < ir_switch_case_count(plan->test); i++) {
        struct ir_case range = ir_switch_case(plan->test, i);
        if (range.edge != edge)
            continue;
        ir_value is_outside = build_is_outside(&builder, test.operands[0], range);
        avoids = avoids ? ir_build_binary(&builder, IR_AND, avoids, is_outside) : is_outside;
    }
    return avoids;
}

/* The outcome for which the original loop stays. */
static int last_resort(ir_stmt test)
{
    return is_switch(test) ? outcome_of(test, ir_switch_case(test, 0).edge)
                           : !ir_edge_is_true(edge_of(test, 0));
}

static void decide_tests(const struct unswitching *plan, int outcome, bool in_copy)
{
    ir_edge_list taken = {0};
    vec_each (test, &plan->tests) {
        int implied = implied_outcome(plan, outcome, *test);
        ir_block block = ir_stmt_block(*test);
        if (implied != UNDECIDED)
            vec_push(plan->arena, &taken,
                     ir_block_successor(in_copy ? ir_block_copy(block) : block, implied));
    }
    vec_each (edge, &taken)
        ir_decide_branch(*edge);
}

static int percent_within_reason(double part, double whole)
{
    int percent = whole > 0 ? (int)(100 * part / whole) : 50;
    return percent < 1 ? 1 : percent > 99 ? 99 : percent;
}

static void unswitch(struct unswitcher *unswitcher, const struct unswitching *plan)
{
    int kept = last_resort(plan->test);
    double remaining = 1;
    int versions = history_of(unswitcher, plan->loop)->versions *= plan->outcomes;
    hoist_operands(plan, plan->test);
    for (int outcome = 0; outcome < plan->outcomes; outcome++) {
        if (outcome == kept)
            continue;
        ir_edge edge = edge_of(plan->test, outcome);
        double share = ir_edge_probability(edge);
        ir_loop copy = ir_loop_version(plan->loop, build_avoids(plan, edge),
                                       percent_within_reason(remaining - share, remaining));
        history_of(unswitcher, copy)->versions = versions;
        decide_tests(plan, outcome, true);
        remaining -= share;
    }
    decide_tests(plan, kept, false);
}

static void report(struct pass_context *context, const struct unswitching *plan)
{
    remark_optimized(location_in_loop(plan->loop, plan->test), "unswitch",
                     arena_format(plan->arena,
                                  "took an invariant %s out of the loop, making %d versions",
                                  name_of(plan->test), plan->outcomes));
    FILE *dump = pass_dump(context);
    if (!dump)
        return;
    fprintf(dump, "loop %d, of %d instructions, on %s\n", ir_loop_number(plan->loop), plan->size,
            ir_stmt_text(plan->arena, plan->test));
    for (int outcome = 0; outcome < plan->outcomes; outcome++)
        fprintf(dump, "  version of %d instructions\n", size_of_version(plan, outcome));
}

typedef VEC(struct unswitching) plan_list;

/* A test goes out of the outermost loop that can afford it. */
static void plan_within(struct unswitcher *unswitcher, ir_loop parent, plan_list *plans)
{
    struct arena *arena = pass_arena(unswitcher->context);
    ir_loop_list children = ir_loop_children(arena, parent);
    vec_each (loop, &children) {
        struct pass_context *own = pass_for_loop(unswitcher->context, PASS_UNSWITCH, *loop);
        if (own && !history_of(unswitcher, *loop)->is_refused) {
            unswitcher->context = own;
            struct unswitching plan = describe_loop(unswitcher->context, *loop);
            if (choose_test(unswitcher, &plan)) {
                vec_push(arena, plans, plan);
                continue;
            }
            history_of(unswitcher, *loop)->is_refused = true;
        }
        plan_within(unswitcher, *loop, plans);
    }
}

/* Takes at most one test out of each loop, so that SSA form is repaired once for all of them. */
static bool run_round(struct unswitcher *unswitcher)
{
    plan_list plans = {0};
    bool is_among_loop_passes = ir_loops_enter();
    ir_loops_close();
    plan_within(unswitcher, ir_root_loop(), &plans);
    vec_each (plan, &plans) {
        report(unswitcher->context, plan);
        unswitch(unswitcher, plan);
    }
    ir_loops_leave(is_among_loop_passes, plans.count > 0);
    return plans.count > 0;
}

bool unswitch_run(struct pass_context *context)
{
    struct unswitcher unswitcher = {.context = context};
    bool changed = false;
    /* A round at least doubles the versions; the last can only say why it does not. */
    for (long versions = 1; versions <= pass_param(context, PARAM_MAX_UNSWITCH_VERSIONS) &&
                            ir_function_has_loops() && run_round(&unswitcher);
         versions *= 2)
        changed = true;
    return changed;
}
