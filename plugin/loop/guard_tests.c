/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The list of a guard's tests: making it short, judging it and showing it. */
#include "guard.h"

/* Extents with no more than this between them are tested as one. */
enum { MAX_GAP = 64 };
/* The instructions of a test, and the share of its function's calls in which a loop that matters is
   entered. */
enum { TEST_COST = 4, PERCENT_OFTEN = 35 };

/* Widens EXTENT to take in OTHER, if that lies at a constant distance of at most GAP. */
static bool extent_absorb(const struct forecast *forecast, struct extent *extent,
                          struct extent other, int64_t gap)
{
    int64_t low = 0, high = 0, size = 0;
    if (!forecast_distance(forecast, other.low, extent->low, &low) ||
        !forecast_distance(forecast, other.high, extent->high, &high))
        return false;
    forecast_distance(forecast, low < 0 ? other.high : extent->high,
                      low < 0 ? other.low : extent->low, &size);
    if (low > gap + size || -low > gap + size || high > INT32_MAX || high < -INT32_MAX)
        return false;
    *extent =
        (struct extent){low < 0 ? other.low : extent->low, high > 0 ? other.high : extent->high};
    return true;
}

static bool share_unknown(polynomial a, polynomial b)
{
    each_term (term, a)
        if (term->degree == 1 && polynomial_mentions(b, term->factors[0]))
            return true;
    return false;
}

/* Within one object, the gap may be just where the other extent lies. */
static bool absorb_apart(const struct forecast *forecast, struct step *step, struct extent a,
                         struct extent b)
{
    struct step grown = *step;
    int64_t gap = share_unknown(a.low, b.low) ? 0 : MAX_GAP;
    if (!extent_absorb(forecast, &grown.extents[0], a, gap) ||
        !extent_absorb(forecast, &grown.extents[1], b, gap))
        return false;
    *step = grown;
    return true;
}

/* Makes STEP do the work of LATER too.  It can: the two have the same unknowns. */
static bool absorb(const struct forecast *forecast, struct step *step, const struct step *later)
{
    int64_t distance = 0;
    if (step->kind != later->kind)
        return false;
    if (step->kind == STEP_APART)
        return absorb_apart(forecast, step, later->extents[0], later->extents[1]) ||
               absorb_apart(forecast, step, later->extents[1], later->extents[0]);
    if (step->kind == STEP_ONE_PAGE)
        return extent_absorb(forecast, &step->extents[0], later->extents[0], 0);
    if (step->kind == STEP_HOLDS)
        return step->comparison.left == later->comparison.left &&
               step->comparison.right == later->comparison.right &&
               step->comparison.relation == later->comparison.relation;
    if (step->kind == STEP_SMALL ? step->unknown != later->unknown
                                 : !forecast_distance(forecast, later->room, step->room, &distance))
        return false;
    if (distance < 0 || later->bits < step->bits)
        *step = *later;
    return true;
}

step_list guard_tests(const struct forecast *forecast)
{
    step_list tests = {0};
    vec_each (step, &forecast->steps) {
        bool is_done = step->kind == STEP_KNOWN;
        vec_each (test, &tests)
            is_done = is_done || absorb(forecast, test, step);
        if (!is_done)
            vec_push(forecast->arena, &tests, *step);
    }
    return tests;
}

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

static void dump_polynomial(const struct forecast *forecast, polynomial value, FILE *dump);

static void dump_unknown(const struct forecast *forecast, int id, FILE *dump)
{
    const struct unknown *unknown = &forecast->unknowns.items[id];
    if (unknown->kind != UNKNOWN_QUOTIENT) {
        (void)fputs(ir_value_text(forecast->arena, unknown->value), dump);
        return;
    }
    (void)fputs("((", dump);
    dump_polynomial(forecast, unknown->most, dump);
    (void)fputs(") / (", dump);
    dump_polynomial(forecast, unknown->divisor, dump);
    (void)fputs("))", dump);
}

static void dump_polynomial(const struct forecast *forecast, polynomial value, FILE *dump)
{
    each_term (term, value) {
        (void)fprintf(dump, term == value->terms ? "%lld" : " %+lld", (long long)term->coefficient);
        for (int i = 0; i < term->degree; i++) {
            (void)fputc('*', dump);
            dump_unknown(forecast, term->factors[i], dump);
        }
    }
}

static void dump_test(const struct forecast *forecast, const struct step *test, FILE *dump)
{
    static const char *const names[] = {"not negative", "small", "apart", "in one page", "compare"};
    (void)fprintf(dump, "  %s: ", names[test->kind]);
    if (test->kind == STEP_ROOM)
        dump_polynomial(forecast, test->room, dump);
    if (test->kind == STEP_SMALL)
        dump_unknown(forecast, test->unknown, dump);
    if (test->kind == STEP_HOLDS)
        (void)fprintf(dump, "%s, %s", ir_value_text(forecast->arena, test->comparison.left),
                      ir_value_text(forecast->arena, test->comparison.right));
    for (int i = 0; i < 2 && test->extents[i].low; i++) {
        (void)fputs(i ? " [" : "[", dump);
        dump_polynomial(forecast, test->extents[i].low, dump);
        (void)fputs(", ", dump);
        dump_polynomial(forecast, test->extents[i].high, dump);
        (void)fputc(')', dump);
    }
    (void)fputc('\n', dump);
}

void guard_dump(const struct forecast *forecast, const step_list *tests, FILE *dump)
{
    (void)fprintf(dump, "Guard of the loop at line %d:\n",
                  ir_location_line(ir_loop_location(forecast->outline->loop)));
    vec_each (test, tests)
        dump_test(forecast, test, dump);
}
