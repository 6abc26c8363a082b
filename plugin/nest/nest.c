/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The nest optimizer.  Each region of loops is lifted into a model, planned and lowered by
   attempt.c; only then is the function touched, by adding a new version of the region behind a
   guard.

   The largest region that can be modelled is taken: a loop that cannot be gives way to the loops
   inside it, and neighbouring loops are tried together where they might fuse. */

#include <string.h>

#include "attempt.h"
#include "emit.h"
#include "indirect.h"
#include "lift.h"
#include "verdicts.h"
#include "weft/reshape.h"
#include "weft/target.h"

enum { SMALL_LOOP_BYTES = 32 };

struct function {
    struct pass_context *pass;
    struct arena *arena;
    VEC(struct attempt) rewrites; /* ready to be emitted */
    struct pointer_map rewritten_blocks;
    struct verdicts verdicts;
    long nests_left;
    /* The loops inside a refused nest are often refused for the same reason. */
    const char *last_refusal;
    ir_location last_refusal_location;
};

enum outcome { NOT_MODELLED, LEFT_ALONE, REWRITTEN };

static void accept(struct function *function, const struct attempt *attempt)
{
    struct nest *nest = attempt->nest;
    attempt_report(attempt);
    vec_push(function->arena, &function->rewrites, *attempt);
    vec_each (block, &nest->block_list) {
        pointer_map_put(function->arena, &function->rewritten_blocks, *block, nest);
        if (*block == ir_loop_header(ir_block_loop(*block)))
            ir_loop_mark_final(ir_block_loop(*block));
    }
}

static void report_refusal(struct function *function, const struct nest *nest)
{
    if (function->last_refusal && function->last_refusal_location == nest->refusal_location &&
        strcmp(function->last_refusal, nest->refusal) == 0)
        return;
    function->last_refusal = arena_format(function->arena, "%s", nest->refusal);
    function->last_refusal_location = nest->refusal_location;
    remark_missed(nest->refusal_location, "nest", nest->refusal);
}

static void report_failure(struct function *function, const struct attempt *attempt)
{
    const struct nest *nest = attempt->nest;
    const struct note *unfused = &attempt->planner.obstacles[PASS_FUSE];
    if (attempt->first != attempt->last) {
        if (unfused->text)
            remark_missed(unfused->location, pass_name(PASS_FUSE), unfused->text);
        return;
    }
    bool is_nest = ir_loop_first_child(attempt->first) != NULL;
    if (attempt->planner.dump)
        (void)fprintf(attempt->planner.dump, "Left alone: %s\n",
                      nest->refusal ? nest->refusal : "no gain");
    if (nest->refusal && (is_nest || attempt->lifted || pass_forced(nest->pass)))
        report_refusal(function, nest);
    else if (!nest->refusal && !attempt_report_obstacles(attempt, 0) && is_nest)
        remark_missed(nest->location, "nest",
                      pass_forced(nest->pass) ? "none of the enabled passes applies to this nest"
                                              : "no transformation is expected to make this nest "
                                                "faster; 'force' skips that judgement");
}

static bool has_nest_passes(const struct pass_context *pass)
{
    for (enum pass_id id = 0; id <= PASS_PREFETCH; id++)
        if (pass_enabled(pass, id))
            return true;
    return false;
}

/* Those of LOOP, unless a loop inside has brought its own; null if they leave one of them alone. */
static struct pass_context *settings_of_region(struct pass_context *function, ir_loop loop)
{
    struct pass_context *own = pass_in_loop(function, loop), *chosen = own;
    if (!has_nest_passes(own))
        return NULL;
    for (ir_loop child = ir_loop_first_child(loop); child; child = ir_loop_next_sibling(child)) {
        struct pass_context *inner = settings_of_region(function, child);
        if (!inner)
            return NULL;
        chosen = pass_settings_match(inner, own) ? chosen : inner;
    }
    return chosen;
}

static bool try_unit_steps(struct function *function, const struct attempt *general)
{
    if (general->nest->steps.count == 0 || loop_is_directed(function->pass, general->first))
        return false;
    struct attempt special = attempt_with_unit_steps(general);
    bool gains = attempt_run(&special, &function->rewritten_blocks);
    if (gains)
        accept(function, &special);
    else
        attempt_end(&special);
    return gains;
}

static enum outcome give_up(struct function *function, const struct attempt *attempt)
{
    const char *refusal = attempt->nest->refusal;
    verdicts_record(&function->verdicts, &attempt->planner, NULL);
    if (refusal)
        verdicts_refuse(&function->verdicts, attempt->first, refusal);
    report_failure(function, attempt);
    return refusal ? NOT_MODELLED : LEFT_ALONE;
}

static enum outcome try_region(struct function *function, ir_loop first, ir_loop last)
{
    if (function->nests_left-- <= 0) {
        if (function->nests_left == -1)
            remark_missed(ir_loop_location(first), "nest",
                          "the rest of the function's nests are left alone; raise max-nests");
        return LEFT_ALONE;
    }
    struct pass_context *pass = settings_of_region(function->pass, first);
    if (!pass) {
        verdicts_refuse(&function->verdicts, first, "Weft is off for a loop inside this one");
        return NOT_MODELLED;
    }
    struct attempt general = attempt_begin(pass, first, last, pass_dump(function->pass));
    bool gains = attempt_run(&general, &function->rewritten_blocks);
    /* The version that is accepted first has its guard run first. */
    bool has_special = try_unit_steps(function, &general);
    if (gains) {
        verdicts_record(&function->verdicts, &general.planner, &general.planned);
        accept(function, &general);
        attempt_report_obstacles(&general, schedule_passes(&general.lowered.nodes));
        return REWRITTEN;
    }
    enum outcome outcome = has_special ? REWRITTEN : give_up(function, &general);
    attempt_end(&general);
    return outcome;
}

/* The loop that control always enters straight after LOOP, if there is one. */
static ir_loop loop_following(ir_loop loop)
{
    ir_edge edge = ir_loop_exit(loop);
    while (edge && !ir_edge_is_special(edge)) {
        ir_block block = ir_edge_target(edge);
        ir_loop owner = ir_block_loop(block);
        if (owner != ir_loop_parent(loop))
            return ir_loop_parent(owner) == ir_loop_parent(loop) && ir_loop_entry(owner) == edge
                       ? owner
                       : NULL;
        if (ir_block_predecessor_count(block) != 1 || ir_block_successor_count(block) != 1)
            return NULL;
        edge = ir_block_successor(block, 0);
    }
    return NULL;
}

/* Alone, a loop with none inside is GCC's business, unless the user asks for more. */
static bool is_of_interest(const struct function *function, ir_loop loop)
{
    const struct pass_context *own = pass_in_loop(function->pass, loop);
    return loop_is_directed(function->pass, loop) ||
           (!ir_loop_is_cold(loop) &&
            (ir_loop_first_child(loop) || pass_forced(own) || pass_enabled(own, PASS_PREFETCH)));
}

static void optimize_children(struct function *function, ir_loop parent);

static void optimize_loop(struct function *function, ir_loop loop)
{
    if (ir_loop_is_final(loop))
        return;
    if (!is_of_interest(function, loop) || try_region(function, loop, loop) == NOT_MODELLED)
        optimize_children(function, loop);
}

/* Whether the last loop from FIRST to LAST works on data that an earlier one has just been through.
 */
static bool might_fuse(struct function *function, ir_loop first, ir_loop previous, ir_loop last)
{
    struct pass_context *pass = settings_of_region(function->pass, first),
                        *other = settings_of_region(function->pass, last);
    if (!pass || !other || !pass_settings_match(pass, other) || !pass_enabled(pass, PASS_FUSE) ||
        ir_loop_is_final(first) || ir_loop_is_final(last) || function->nests_left <= 0)
        return false;
    bool is_asked = loop_asks_for_fusion(pass, previous) ||
                    (!loop_following(last) && loop_asks_for_fusion(pass, last));
    if (is_asked || ir_loop_is_cold(last))
        return is_asked;
    struct attempt probe = attempt_begin(pass, first, last, NULL);
    struct nest *nest = probe.nest;
    bool shares_data = false;
    if (nest_lift(nest, first, last, &function->rewritten_blocks)) {
        node_list source = schedule_of_source(nest);
        struct node *latest = NULL;
        for (int i = source.count - 1; i >= 0; i--) {
            if (source.items[i]->piece)
                continue;
            shares_data |= latest && (pass_forced(nest->pass) ||
                                      fuse_would_share_data(nest, source.items[i], latest));
            latest = latest ? latest : source.items[i];
        }
    }
    attempt_end(&probe);
    return shares_data;
}

/* Takes the loops of RUN, which follow each other, in the longest groups that might fuse. */
static void optimize_run(struct function *function, const ir_loop_list *run)
{
    long longest = pass_param(function->pass, PARAM_MAX_FUSED_LOOPS);
    for (int first = 0, last = 0; first < run->count; first = ++last) {
        while (last + 1 < run->count && last + 1 - first < longest &&
               might_fuse(function, run->items[first], run->items[last], run->items[last + 1]))
            last++;
        if (first == last || try_region(function, run->items[first], run->items[last]) != REWRITTEN)
            for (int i = first; i <= last; i++)
                optimize_loop(function, run->items[i]);
    }
}

/* A region may look through what precedes it, so the children go in the order of dominance. */
static void optimize_children(struct function *function, ir_loop parent)
{
    ir_loop_list children = ir_loop_children(function->arena, parent);
    for (int i = 0; i < children.count;) {
        ir_loop_list run = {&children.items[i++], 1, 1};
        while (i < children.count && loop_following(children.items[i - 1]) == children.items[i]) {
            run.count++;
            i++;
        }
        optimize_run(function, &run);
    }
}

/* Later regions go first: their new code may use values that leave earlier ones. */
static void emit_all(struct function *function)
{
    new_loop_list loops = {0};
    for (int i = function->rewrites.count - 1; i >= 0; i--) {
        struct attempt *rewrite = &function->rewrites.items[i];
        nest_emit(rewrite->nest, &rewrite->lowered, &loops);
        attempt_end(rewrite);
    }
    ir_finish_versions();
    /* The original loops move, and a small one slows down if it comes to lie across two lines. */
    if (target_loop_alignment() == SMALL_LOOP_BYTES / 2)
        target_align_loops(SMALL_LOOP_BYTES);
    vec_each (loop, &loops) {
        ir_loop_mark_final(ir_block_loop(loop->header));
        if (loop->advice == LOOP_FINISHED)
            ir_loop_leave_alone(loop->header);
        else if (loop->advice == LOOP_INDEPENDENT)
            ir_loop_mark_independent(loop->header);
        if (loop->model)
            ir_loop_inherit_requests(ir_block_loop(loop->header), loop->model);
    }
}

static const char *function_refusal(void)
{
    if (ir_function_calls_setjmp())
        return "the function calls setjmp";
    if (ir_function_is_instrumented())
        return "a sanitizer watches the order of the function's memory accesses";
    return target_pointer_bits() != 64 ? "Weft transforms nests only for 64-bit targets" : NULL;
}

bool nest_optimize(struct pass_context *context)
{
    if (!ir_function_has_loops())
        return false;
    struct function function = {.pass = context,
                                .arena = pass_arena(context),
                                .verdicts.pass = context,
                                .nests_left = pass_param(context, PARAM_MAX_NESTS)};
    ir_analyze_loops();
    const char *refusal = function_refusal();
    if (!refusal)
        optimize_children(&function, ir_root_loop());
    else if (ir_loop_first_child(ir_root_loop()))
        remark_missed(ir_loop_location(ir_loop_first_child(ir_root_loop())), "nest", refusal);
    ir_loop_list loops = refusal ? ir_function_loops(function.arena) : (ir_loop_list){0};
    vec_each (loop, &loops)
        verdicts_refuse(&function.verdicts, *loop, refusal);
    verdicts_report(&function.verdicts);
    ir_forget_loops();
    if (function.rewrites.count > 0)
        emit_all(&function);
    bool prefetches = !refusal && pass_enabled(context, PASS_PREFETCH) && target_can_prefetch();
    return (prefetches && prefetch_indirect(context)) || function.rewrites.count > 0;
}
