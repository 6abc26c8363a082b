/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whether a guard pays. */
#include "guard.h"

/* The instructions of a test, and the share of its function's calls in which a loop that matters is
   entered. */
enum { TEST_COST = 4, PERCENT_OFTEN = 35 };

/* Large functions are full of small loops that seldom run. */
static bool matters(const struct outline *outline, double iteration_cost)
{
    if (100 * ir_block_frequency(ir_loop_preheader(outline->loop)) >= PERCENT_OFTEN)
        return true;
    double own = ir_block_frequency(ir_loop_header(outline->loop)) * iteration_cost;
    return 100 * own >=
           outline->function_cost * (double)pass_param(outline->pass, PARAM_MIN_GUARDED_SHARE);
}

static const char *judge_gain(const struct outline *outline, double saved)
{
    double cost = outline_iteration_cost(outline);
    if (100 * saved < cost * (double)pass_param(outline->pass, PARAM_MIN_GUARDED_GAIN))
        return "the loop would gain little; lower min-guarded-gain";
    return matters(outline, cost) ? NULL
                                  : "the loop is expected to take little of its function's time; "
                                    "lower min-guarded-share";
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
    return forecast_require_trips(forecast, to_pay > least ? to_pay : least)
               ? NULL
               : "the loop is too short to pay for a guard";
}
