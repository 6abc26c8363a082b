/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whether a guard pays. */
#include "guard.h"

/* In instructions. */
enum { TEST_COST = 4 };
/* The share of the calls, and of the iterations around it, that enter a loop on the main path. */
enum { PERCENT_OFTEN = 35 };

static bool is_on_main_path(ir_loop loop)
{
    double entries = 100 * ir_block_frequency(ir_loop_preheader(loop));
    return entries >= PERCENT_OFTEN &&
           entries >= PERCENT_OFTEN * ir_block_frequency(ir_loop_header(ir_loop_parent(loop)));
}

/* Large functions are full of small loops on side paths, whose copies only cost compile time. */
static bool matters(const struct outline *outline, double saved)
{
    if (is_on_main_path(outline->loop))
        return true;
    double in_all = saved * ir_block_frequency(ir_loop_header(outline->loop));
    return 100 * in_all >=
           outline->function_cost * (double)pass_param(outline->pass, PARAM_MIN_GUARDED_SHARE);
}

static const char *judge_gain(const struct outline *outline, double saved)
{
    double cost = outline_iteration_cost(outline);
    if (100 * saved < cost * (double)pass_param(outline->pass, PARAM_MIN_GUARDED_GAIN))
        return "the loop would gain little; lower min-guarded-gain";
    return matters(outline, saved)
               ? NULL
               : "the loop is on a side path, and its function would gain little; "
                 "lower min-guarded-share";
}

/* GCC may know that a counter stays within few values, although not that its start does. */
static bool has_fewer_trips(ir_loop loop, long trips)
{
    for (ir_stmt phi = ir_first_phi(ir_loop_header(loop)); phi; phi = ir_next_phi(phi)) {
        ir_value counter = ir_stmt_result(phi);
        if (ir_type_kind(ir_value_type(counter)) != IR_INTEGER)
            continue;
        struct ir_interval range = ir_value_interval(counter);
        struct ir_evolution evolution;
        int64_t step = 0;
        if (range.least > -INT64_MAX && range.most < INT64_MAX &&
            (uint64_t)range.most - (uint64_t)range.least < (uint64_t)trips - 1 &&
            ir_loop_evolution(loop, counter, &evolution) &&
            ir_value_as_integer(evolution.step, &step) && step != 0)
            return true;
    }
    return false;
}

const char *guard_finish(struct forecast *forecast, double saved, bool is_sure_gain)
{
    const struct outline *outline = forecast->outline;
    long tests = guard_tests(forecast).count;
    if (tests > pass_param(outline->pass, PARAM_MAX_GUARD_TESTS))
        return arena_format(forecast->arena,
                            "the guard would take %ld tests; raise max-guard-tests", tests);
    if (tests == 0 || pass_forced(outline->pass))
        return NULL;
    const char *reason = is_sure_gain ? NULL : judge_gain(outline, saved);
    if (reason || outline->has_inner_loops)
        return reason;
    long least = pass_param(outline->pass, PARAM_MIN_GUARDED_TRIPS);
    long to_pay = (long)(TEST_COST * (double)tests / (saved > 1 ? saved : 1));
    long trips = to_pay > least ? to_pay : least;
    return !has_fewer_trips(outline->loop, trips) && forecast_require_trips(forecast, trips)
               ? NULL
               : "the loop is too short to pay for a guard";
}
