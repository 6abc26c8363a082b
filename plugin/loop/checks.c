/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Range checks leave their loops.

       for (i = 0; i < n; i++) {        if (n is large, and n <= size)
           if (i >= size) abort();          for (i = 0; i < n; i++)
           a[i] += b[i];                        a[i] += b[i];
       }                                else
                                            the original loop

   A check is an exit other than the loop's own, a branch to a call, or a check of
   -fsanitize=bounds.  It may go if the guard shows that it passes in every iteration that could
   run.  A loop in which it might fail runs as it was written, so it fails in the same iteration,
   after the same stores.  Failing in the guard instead would be wrong: with
   "if (a[i] == 0) break;" before the check, n > size is no error.

   implied.c removes the checks that need no guard. */
#include "guard.h"
#include "implied.h"
#include "weft/bounds.h"

/* The one or the other. */
struct check {
    ir_edge failing;
    ir_stmt call;
};

struct plan {
    struct outline *outline;
    struct forecast *forecast;
    bool is_counted;
    VEC(struct check) removed, kept;
};

static ir_stmt stmt_of(const struct check *check)
{
    return check->call ? check->call : ir_last_stmt(ir_edge_source(check->failing));
}

static bool ends_program(const struct check *check)
{
    return check->call || ir_edge_fails(check->failing);
}

static bool rule_out_report(struct forecast *forecast, ir_stmt call)
{
    struct ir_computation arguments = ir_stmt_computation(call);
    struct comparison within = {arguments.operands[1], IR_LESS_EQUAL, arguments.operands[2]};
    ir_block site = ir_stmt_block(call);
    int step_count = forecast->steps.count;
    bool passes =
        forecast_require(forecast, forecast_exact(forecast, within.left, site), site,
                         EVERY_ITERATION) &&
        forecast_require(forecast, forecast_room(forecast, &within, site), site, EVERY_ITERATION);
    if (passes)
        forecast_learn(forecast, forecast_flag(forecast, call));
    else
        forecast_undo(forecast, step_count);
    return passes;
}

/* An exit that the data decide, as in a search, is there to be taken. */
static void plan_check(struct plan *plan, struct check check)
{
    plan->forecast->trusts_data = ends_program(&check);
    bool passes = check.call ? rule_out_report(plan->forecast, check.call)
                             : forecast_rule_out(plan->forecast, check.failing, EVERY_ITERATION);
    if (pass_dump(plan->outline->pass))
        (void)fprintf(pass_dump(plan->outline->pass), "  %s: %s\n", passes ? "passes" : "may fail",
                      ir_stmt_text(plan->outline->arena, stmt_of(&check)));
    if (passes)
        vec_push(plan->outline->arena, &plan->removed, check);
    else
        vec_push(plan->outline->arena, &plan->kept, check);
}

static void plan_block(struct plan *plan, ir_block block)
{
    const struct forecast *forecast = plan->forecast;
    ir_edge end = forecast->unknowns.items[forecast_counter(forecast, ir_block_loop(block))].exit;
    for (ir_stmt stmt = ir_first_stmt(block); stmt; stmt = ir_next_stmt(stmt))
        if (ir_is_bounds_check(stmt))
            plan_check(plan, (struct check){.call = stmt});
    for (int i = 0; i < ir_block_successor_count(block); i++) {
        ir_edge edge = ir_block_successor(block, i);
        if (edge != end && outline_is_left_by(plan->outline, edge) && !ir_edge_is_impossible(edge))
            plan_check(plan, (struct check){.failing = edge});
    }
}

/* A cell that something else may change is promote's business. */
static void find_private_cells(struct outline *outline)
{
    size_t excluded = 0;
    do {
        cells_find(outline);
        cells_find_conflicts(outline);
        excluded = outline->excluded.count;
        vec_each (cell, &outline->cells)
            if ((*cell)->writers.count > 0)
                cells_exclude(outline, *cell);
    } while (outline->excluded.count > excluded);
}

static bool is_invariant(const struct outline *outline, const struct check *check)
{
    ir_value_list operands = ir_stmt_uses(outline->arena, stmt_of(check));
    vec_each (operand, &operands)
        if (!cells_invariant(outline, *operand))
            return false;
    return true;
}

/* An invariant test alone is no range check.  Checks that end the program are all that keeps many a
   loop from its vectors, and any check keeps a nest from the nest optimizer. */
static const char *judge(const struct plan *plan)
{
    const struct outline *outline = plan->outline;
    double saved = 0;
    bool has_fatal = false, has_varying = false;
    vec_each (check, &plan->removed) {
        saved += outline_cost(outline, stmt_of(check));
        has_fatal |= ends_program(check);
        has_varying |= !is_invariant(outline, check);
    }
    return guard_finish(plan->forecast, has_fatal || has_varying ? saved : 0,
                        plan->kept.count == 0 &&
                            (has_fatal || (has_varying && outline->has_inner_loops)));
}

struct census {
    int loops, exits, failing_exits, calls;
    int range_exits; /* the failing ones that only put integers in order */
};

static void count_exit(struct census *census, ir_edge exit)
{
    census->exits++;
    if (ir_edge_fails(exit)) {
        struct comparisons passing = comparisons_of_check(other_edge(exit));
        census->failing_exits++;
        census->range_exits += comparisons_order_integers(&passing);
    }
}

static struct census take_census(const struct outline *outline)
{
    struct census census = {0};
    vec_each (block, &outline->blocks) {
        census.loops += *block == ir_loop_header(ir_block_loop(*block));
        for (ir_stmt stmt = ir_first_stmt(*block); stmt; stmt = ir_next_stmt(stmt))
            census.calls += ir_is_bounds_check(stmt);
        for (int i = 0; i < ir_block_successor_count(*block); i++)
            if (outline_is_left_by(outline, ir_block_successor(*block, i)))
                count_exit(&census, ir_block_successor(*block, i));
    }
    return census;
}

/* At the loop's line: that of a check is often in a library's header. */
static void report_kept(const struct plan *plan)
{
    struct census census = take_census(plan->outline);
    int count = plan->is_counted ? 0 : census.failing_exits + census.calls;
    vec_each (check, &plan->kept)
        count += ends_program(check);
    if (count > 0)
        remark_missed(
            ir_loop_location(plan->outline->loop), pass_name(PASS_CHECKS),
            arena_format(
                plan->outline->arena, "%d %s: %s", count, count > 1 ? "checks stay" : "check stays",
                plan->is_counted ? "an index must move by steps, and its limit must not change"
                                 : "the number of iterations is not known before the loop"));
}

/* What a nest cannot lose as a whole, its inner loops may. */
static bool plan_loop(struct plan *plan)
{
    struct outline *outline = plan->outline;
    find_private_cells(outline);
    plan->forecast = forecast_create(outline);
    plan->is_counted = forecast_count(plan->forecast);
    if (!plan->is_counted)
        return false;
    vec_each (block, &outline->blocks)
        plan_block(plan, *block);
    return !(outline->has_inner_loops && plan->kept.count > 0) &&
           forecast_rule_out_detours(plan->forecast);
}

static void rewrite(struct plan *plan)
{
    int count = plan->removed.count;
    remark_optimized(ir_loop_location(plan->outline->loop), pass_name(PASS_CHECKS),
                     arena_format(plan->outline->arena, "took %d check%s out of this %s", count,
                                  count > 1 ? "s" : "",
                                  plan->outline->has_inner_loops ? "nest" : "loop"));
    guard_begin(plan->forecast);
    vec_each (check, &plan->removed)
        if (check->call)
            ir_remove_stmt(check->call);
        else
            ir_decide_branch(other_edge(check->failing));
    ir_loops_refresh();
}

static bool remove_checks(struct outline *outline, bool reports)
{
    struct plan plan = {.outline = outline};
    bool is_planned = plan_loop(&plan);
    if (reports)
        report_kept(&plan);
    if (!is_planned || plan.removed.count == 0)
        return false;
    const char *reason = judge(&plan);
    if (reason && reports)
        remark_missed(ir_loop_location(outline->loop), pass_name(PASS_CHECKS),
                      arena_format(outline->arena, "the checks stay: %s", reason));
    if (reason || !pass_claim_rewrite(outline->pass))
        return false;
    rewrite(&plan);
    return true;
}

static bool improve_loop(struct outline *outline)
{
    struct census census = take_census(outline);
    return census.exits + census.calls > census.loops &&
           remove_checks(outline, !outline->has_inner_loops);
}

static int count_second_bounds(const struct outline *outline)
{
    int count = 0;
    vec_each (block, &outline->blocks)
        count += *block == ir_loop_header(ir_block_loop(*block)) &&
                 loop_second_bound(outline->arena, ir_block_loop(*block));
    return count;
}

/* The nest optimizer's own guard covers the range checks that end the program by a call, and its
   model the breaks that are bounds. */
static bool prepare_nest(struct outline *outline)
{
    struct census census = take_census(outline);
    return outline->has_inner_loops &&
           census.exits - census.range_exits + census.calls >
               census.loops + count_second_bounds(outline) &&
           remove_checks(outline, false);
}

bool checks_prepare_nests(struct pass_context *context)
{
    return ir_function_has_loops() && ir_loop_height(ir_root_loop()) > 1 &&
           outline_each_loop(context, PASS_CHECKS, prepare_nest);
}

bool checks_run(struct pass_context *context)
{
    bool changed = implied_remove(context);
    return outline_each_loop(context, PASS_CHECKS, improve_loop) || changed;
}
