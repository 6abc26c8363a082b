/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Loop unrolling, with an epilogue and merged increments.

       do {                            for (g = trips / 2; g != 0; g--) {
           a[i] = 0;                       a[i] = 0;
           i++;               ==>          a[i + 1] = 0;
       } while (i < n);                    i += 2;
                                       }
                                       if (trips % 2 != 0)
                                           the original loop;

   The copies lose the one test whose outcome the trip count tells, and keep every other exit.  A
   loop without a trip count can be unrolled too, but keeps all its tests, and has no epilogue.

   The same statements run in the same order, so this is legal whenever the body can be copied.  The
   count must be exact, though: "for (unsigned i = 0; i <= n; i++)" has none, since n may be the
   greatest value.  And i + 2 * step is computed without a sign, since 2 * step may overflow where
   i + step + step does not. */
#include "landing.h"
#include "stepping.h"
#include "weft/guards.h"
#include "weft/jumps.h"
#include "weft/pass.h"

enum { MAX_AUTOMATIC_FACTOR = 8 };

/* INCREMENT adds STEP to a PHI of the header, or subtracts it, and gives the next value. */
struct counter {
    ir_stmt phi, increment;
    ir_value step;
    ir_value start; /* the PHI of the first copy */
    ir_stmt latest; /* the increment of the latest */
};

struct unrolling {
    struct arena *arena;
    ir_loop loop;
    ir_location location;
    ir_block_list blocks;
    int size, factor;
    ir_edge entry;
    ir_edge counted_exit; /* null if there is none */
    bool tests_at_bottom;
    struct ir_trips trips;
    double expected_trips;
    VEC(struct counter) counters;
};

/* Finding */

static void find_counted_exit(struct unrolling *plan)
{
    ir_edge_list exits = ir_loop_exits(plan->arena, plan->loop);
    ir_edge bottom = bottom_test(plan->loop);
    vec_each (exit, &exits) {
        struct ir_trips trips;
        if ((plan->counted_exit && *exit != bottom) || !ir_exit_trips(plan->loop, *exit, &trips) ||
            ir_type_precision(ir_value_type(trips.count)) > ir_type_precision(ir_offset_type()))
            continue;
        plan->counted_exit = *exit;
        plan->tests_at_bottom = *exit == bottom;
        plan->trips = trips;
    }
}

static void consider_counter(struct unrolling *plan, ir_stmt phi)
{
    ir_value current = ir_stmt_result(phi);
    ir_type type = ir_value_type(current);
    ir_stmt increment = ir_value_definition(ir_phi_argument(phi, ir_loop_back_edge(plan->loop)));
    if (!increment || ir_stmt_kind(increment) != IR_STMT_OPERATION ||
        (ir_type_kind(type) != IR_INTEGER && ir_type_kind(type) != IR_POINTER) ||
        ir_type_overflow_traps(type))
        return;
    struct ir_computation sum = ir_stmt_computation(increment);
    if (sum.operation != IR_ADD && sum.operation != IR_SUBTRACT && sum.operation != IR_POINTER_ADD)
        return;
    int side = sum.operation == IR_ADD && sum.operands[1] == current;
    ir_value step = sum.operands[!side];
    if (sum.operands[side] == current && ir_loop_is_outside(plan->loop, step))
        vec_push(plan->arena, &plan->counters,
                 ((struct counter){.phi = phi, .increment = increment, .step = step}));
}

static struct unrolling describe_loop(struct arena *arena, ir_loop loop)
{
    struct unrolling plan = {.arena = arena,
                             .loop = loop,
                             .location = ir_loop_location(loop),
                             .blocks = ir_loop_blocks(arena, loop),
                             .entry = ir_loop_entry(loop),
                             .expected_trips = (double)ir_loop_expected_trips(loop) + 1};
    vec_each (block, &plan.blocks)
        plan.size += ir_block_size(*block);
    find_counted_exit(&plan);
    for (ir_stmt phi = ir_first_phi(ir_loop_header(loop)); phi; phi = ir_next_phi(phi))
        consider_counter(&plan, phi);
    return plan;
}

/* Judging */

static struct directive *directive_on(struct pass_context *context, ir_loop loop)
{
    directive_list directives = pass_directives(context, loop);
    vec_each (directive, &directives)
        if ((*directive)->kind == DIRECTIVE_UNROLL)
            return *directive;
    return NULL;
}

static int choose_factor(struct pass_context *context, const struct unrolling *plan)
{
    if (directive_on(context, plan->loop))
        return (int)directive_on(context, plan->loop)->sizes[0];
    if (ir_loop_requested_unrolling(plan->loop))
        return ir_loop_requested_unrolling(plan->loop);
    if (pass_param(context, PARAM_UNROLL_FACTOR) != PARAM_AUTO)
        return (int)pass_param(context, PARAM_UNROLL_FACTOR);
    int factor = MAX_AUTOMATIC_FACTOR;
    while (factor > 2 && (factor * plan->size > pass_param(context, PARAM_MAX_UNROLLED_SIZE) ||
                          2 * factor > plan->expected_trips))
        factor /= 2;
    return factor;
}

/* A count that an outer loop computes anew each time, such as the length of a token, tends to be
   small, and then only pays for the epilogue. */
static bool may_be_short(const struct unrolling *plan)
{
    ir_loop outer = ir_loop_parent(plan->loop);
    return outer != ir_root_loop() && !ir_formula_is_outside(outer, plan->trips.count) &&
           !ir_loop_is_profiled(plan->loop);
}

/* On a side path of an outer loop, the copies would take registers from the main one. */
static bool runs_seldom(ir_loop loop)
{
    ir_loop outer = ir_loop_parent(loop);
    return ir_loop_is_cold(loop) || ir_loop_is_final(loop) ||
           (outer != ir_root_loop() &&
            ir_block_frequency(ir_loop_header(loop)) < ir_block_frequency(ir_loop_header(outer)));
}

static const char *why_no_gain(struct pass_context *context, const struct unrolling *plan)
{
    if (!plan->counted_exit)
        return "its trip count is not known when it starts, so every copy would keep its test";
    if (runs_seldom(plan->loop))
        return "it seldom runs";
    if (pass_param(context, PARAM_UNROLL_FACTOR) != PARAM_AUTO)
        return NULL;
    if (may_be_short(plan))
        return "its trip count changes with the outer loop, and may be small; give unroll-factor, "
               "or a profile";
    if (plan->expected_trips < plan->factor)
        return "it has too few iterations";
    if (plan->factor * plan->size > pass_param(context, PARAM_MAX_UNROLLED_SIZE))
        return arena_format(plan->arena, "its body has %d instructions; raise max-unrolled-size",
                            plan->size);
    return NULL;
}

static const char *objection(struct pass_context *context, const struct unrolling *plan)
{
    if (!ir_loop_can_be_copied(plan->loop))
        return "its body cannot be copied, because of setjmp, asm goto or a computed goto";
    if ((long)plan->factor * plan->size > pass_param(context, PARAM_MAX_COPIED_SIZE))
        return arena_format(plan->arena, "%d copies of %d instructions exceed max-copied-size",
                            plan->factor, plan->size);
    if (pass_forced(context) || ir_loop_requested_unrolling(plan->loop) ||
        directive_on(context, plan->loop))
        return NULL;
    return why_no_gain(context, plan);
}

/* Rewriting */

/* The type in which TIMES steps can be taken at once. */
static ir_type type_of_leap(ir_value step, int times)
{
    ir_type type = ir_value_type(step);
    int64_t size;
    if (!ir_type_overflow_is_undefined(type))
        return type;
    if (!ir_value_as_integer(step, &size))
        return ir_unsigned_type(type);
    int64_t most = (int64_t)ir_type_maximum(type) / times;
    return size >= -most && size <= most ? type : ir_unsigned_type(type);
}

/* Makes the latest copy of COUNTER's increment take TIMES steps from the start. */
static void merge_increment(const struct unrolling *plan, const struct counter *counter, int times)
{
    struct ir_builder outside = ir_builder_at_end(ir_edge_source(plan->entry));
    ir_type type = type_of_leap(counter->step, times), own_type = ir_value_type(counter->start);
    ir_value step = ir_build_convert(&outside, type, counter->step);
    ir_value leap = ir_build_binary(&outside, IR_MULTIPLY, step, ir_integer(type, times));

    struct ir_builder inside = ir_builder_before(counter->latest);
    enum ir_operation operation = ir_stmt_computation(counter->increment).operation;
    if (operation == IR_POINTER_ADD)
        type = own_type;
    ir_value sum =
        ir_build_binary(&inside, operation, ir_build_convert(&inside, type, counter->start), leap);
    ir_set_to_copy(counter->latest, ir_build_convert(&inside, own_type, sum));
}

static void drop_counted_exit(const struct unrolling *plan)
{
    ir_block test = ir_block_copy(ir_edge_source(plan->counted_exit));
    bool first_leaves =
        ir_edge_is_true(ir_block_successor(test, 0)) == ir_edge_is_true(plan->counted_exit);
    ir_decide_branch(ir_block_successor(test, first_leaves));
}

/* Copies of the body, each of which leads to the next. */
struct chain {
    ir_block header;
    ir_edge back_edge; /* of the last */
    int length;
};

static void lengthen_chain(const struct unrolling *plan, struct chain *chain)
{
    ir_copy_body(&plan->blocks);
    ir_block header = ir_block_copy(ir_loop_header(plan->loop));
    if (++chain->length == 1)
        chain->header = header;
    else
        ir_redirect_to_copy(chain->back_edge, header);
    chain->back_edge = ir_block_successor(ir_block_copy(ir_loop_latch(plan->loop)), 0);
    vec_each (counter, &plan->counters)
        counter->latest = ir_stmt_copy(counter->increment);
    vec_each (counter, &plan->counters)
        if (chain->length == 1)
            counter->start = ir_stmt_result(ir_stmt_copy(counter->phi));
        else
            merge_increment(plan, counter, chain->length);
    if (plan->counted_exit)
        drop_counted_exit(plan);
}

/* The iterations that may do without the counted test.  If their number wraps to zero, the epilogue
   runs them all. */
static ir_value build_untested_trips(const struct unrolling *plan, struct ir_builder *builder)
{
    ir_type type = ir_offset_type();
    ir_value count = ir_build_convert(builder, type, build_latch_count(builder, &plan->trips));
    return ir_build_binary(builder, IR_ADD, count, ir_integer(type, plan->tests_at_bottom));
}

/* Runs CHAIN once for each whole group of iterations, and the original loop for the rest. */
static void connect_with_epilogue(const struct unrolling *plan, const struct chain *chain)
{
    ir_type type = ir_offset_type();
    ir_value factor = ir_integer(type, plan->factor), groups = ir_new_variable(type);
    ir_block preheader = ir_edge_source(plan->entry), latch = ir_edge_source(chain->back_edge);
    struct ir_builder before = ir_builder_at_end(preheader), after = ir_builder_at_end(latch);
    ir_value trips = build_untested_trips(plan, &before);
    ir_value all = ir_build_binary(&before, IR_DIVIDE, trips, factor);
    ir_value rest = ir_build_binary(&before, IR_REMAINDER, trips, factor);
    ir_value is_done = ir_build_binary(&before, IR_EQUAL, rest, ir_zero(type));
    ir_build_assign(&before, groups, all);
    double going_on = plan->expected_trips / (plan->expected_trips + plan->factor);
    ir_branch_if(preheader, all, going_on, chain->header, plan->entry);

    ir_value left =
        ir_build_binary(&after, IR_SUBTRACT, ir_build_read(&after, groups), ir_one(type));
    ir_build_assign(&after, groups, left);
    ir_redirect_to_copy(chain->back_edge, ir_loop_header(plan->loop));
    ir_edge onward = ir_block_successor(ir_split_edge(chain->back_edge), 0);
    ir_branch_if(latch, left, going_on, chain->header, onward);
    if (plan->tests_at_bottom)
        ir_branch_if(ir_edge_source(onward), is_done, 1.0 / plan->factor,
                     ir_edge_target(plan->counted_exit), plan->counted_exit);
}

static void unroll(const struct unrolling *plan)
{
    ir_block header = ir_loop_header(plan->loop);
    struct chain chain = {0};
    ir_loop_leave_alone(header);
    ir_scale_frequencies(&plan->blocks, 1.0 / plan->factor);
    while (chain.length < plan->factor)
        lengthen_chain(plan, &chain);
    if (plan->counted_exit) {
        connect_with_epilogue(plan, &chain);
    } else {
        ir_redirect_to_copy(chain.back_edge, chain.header);
        ir_redirect_to_copy(plan->entry, chain.header);
    }
}

static void report(struct pass_context *context, const struct unrolling *plan)
{
    remark_optimized(plan->location, "unroll",
                     arena_format(plan->arena, "unrolled the loop %d times, %s", plan->factor,
                                  plan->counted_exit ? "with an epilogue" : "keeping its tests"));
    FILE *dump = pass_dump(context);
    if (!dump)
        return;
    fprintf(dump, "loop %d: %d instructions, latch count %s\n", ir_loop_number(plan->loop),
            plan->size,
            plan->counted_exit ? ir_value_text(plan->arena, plan->trips.count) : "unknown");
    vec_each (counter, &plan->counters)
        fprintf(dump, "  merged increment %s\n", ir_stmt_text(plan->arena, counter->increment));
}

static bool plan_unrolling(struct pass_context *context, ir_loop loop, struct unrolling *plan)
{
    *plan = describe_loop(pass_arena(context), loop);
    plan->factor = choose_factor(context, plan);
    if (plan->factor == 1)
        return false;
    const char *reason = objection(context, plan);
    if (reason)
        remark_missed(plan->location, "unroll",
                      arena_format(plan->arena, "did not unroll the loop: %s", reason));
    if (reason && directive_on(context, loop))
        pass_refuse_directive(context, directive_on(context, loop), reason);
    return !reason && pass_claim_rewrite(context);
}

static bool plan_if_wanted(struct pass_context *context, ir_loop loop, struct unrolling *plan)
{
    struct pass_context *own = pass_for_loop(context, PASS_UNROLL, loop);
    if (own && !ir_loop_first_child(loop))
        return plan_unrolling(own, loop, plan);
    own = own ? own : pass_in_loop(context, loop);
    if (directive_on(own, loop))
        pass_refuse_directive(own, directive_on(own, loop),
                              "only an innermost loop is unrolled; 'jam' unrolls an outer one");
    return false;
}

bool unroll_run(struct pass_context *context)
{
    if (!ir_function_has_loops())
        return false;
    struct arena *arena = pass_arena(context);
    bool is_among_loop_passes = ir_loops_enter();
    ir_loops_close();
    ir_loop_list loops = ir_function_loops(arena);
    VEC(struct unrolling) plans = {0};
    vec_each (loop, &loops) {
        struct unrolling plan;
        if (plan_if_wanted(context, *loop, &plan))
            vec_push(arena, &plans, plan);
    }
    vec_each (plan, &plans) {
        report(context, plan);
        unroll(plan);
    }
    ir_loops_leave(is_among_loop_passes, plans.count > 0);
    return plans.count > 0;
}
