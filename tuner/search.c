/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search.  Noise must not pass for a gain, so a candidate has to win twice: against the times
   that the best one has had, and again after both have been built and timed afresh. */
#include "search.h"

#include <stdio.h>

#include "moves.h"

/* A candidate's median must beat the other's fastest run by this much. */
static const double least_gain = 0.02;
/* After two runs, a candidate that is this much behind gets no more. */
static const double hopeless_loss = 0.05;
enum { FIRST_RUNS = 2 };

static const char *const complaints[] = {
    [BUILD_FAILED] = "the build fails",
    [WEFT_DID_NOT_RUN] = "the build did not load Weft",
    [RUN_FAILED] = "the program fails",
    [OUTPUT_DIFFERS] = "the output differs",
    [TOO_SLOW] = "the program takes far too long",
};

static void show(const struct search *search, const char *what, const struct trial *trial,
                 const char *remark)
{
    if (trial->verdict == WAS_STOPPED)
        return;
    fprintf(stderr, "[%4.0f of %.0f s] %-36s ", shell_clock() - search->began, search->budget,
            what);
    if (trial->verdict != IS_FINE)
        fprintf(stderr, "rejected: %s\n", complaints[trial->verdict]);
    else if (trial->runs > 0)
        fprintf(stderr, "%9.4f s  %s\n", trial_median(trial), remark);
    else
        fprintf(stderr, "%s\n", remark);
}

static struct trial *build(struct search *search, struct candidate candidate)
{
    struct trial *trial = trial_build(search->bench, candidate);
    search->built = trial;
    return trial;
}

static struct trial *measure(struct search *search, struct candidate candidate)
{
    struct trial *trial = build(search, candidate);
    trial_run(search->bench, trial, search->bench->repeats);
    return trial;
}

static bool beats(const struct trial *a, const struct trial *b)
{
    return a->verdict == IS_FINE && b->verdict == IS_FINE &&
           trial_median(a) < (1 - least_gain) * b->seconds[0];
}

static const char *explain_start(struct search *search, const struct trial *trial)
{
    struct arena *arena = search->bench->arena;
    switch (trial->verdict) {
    case WEFT_DID_NOT_RUN:
        return "the build did not load Weft; it must give -fplugin=weft, and compile afresh each "
               "time, as 'make -B' does";
    case OUTPUT_DIFFERS:
        return "the program's output changes from run to run; take times and the like out of it, "
               "as with --run './program | grep -v seconds'";
    case WAS_STOPPED:
        return "stopped before the program had been built and timed; raise --budget";
    default:
        return arena_format(arena, "%s, with status %d:\n%s", complaints[trial->verdict],
                            trial->last.status, trial->last.tail);
    }
}

const char *search_begin(struct search *search)
{
    struct arena *arena = search->bench->arena;
    struct trial *plain = measure(search, candidate_with(arena, &(struct candidate){0},
                                                         (struct setting){NULL, "disable", "all"}));
    if (plain->verdict != IS_FINE)
        return explain_start(search, plain);
    show(search, "without Weft's passes", plain, "");
    struct trial *defaults = measure(search, (struct candidate){0});
    if (defaults->verdict == WAS_STOPPED || defaults->verdict == WEFT_DID_NOT_RUN)
        return explain_start(search, defaults);
    show(search, "the defaults", defaults, "");
    if (defaults->verdict == OUTPUT_DIFFERS)
        fputs("GCC may have fused other multiplications and additions; -ffp-contract=off keeps the "
              "bits the same.\n",
              stderr);
    search->plain = plain;
    search->defaults = defaults;
    search->best = defaults->verdict == IS_FINE ? defaults : plain;
    vec_push(arena, &search->seen, plain);
    vec_push(arena, &search->seen, defaults);
    return NULL;
}

static bool was_seen(const struct search *search, const struct trial *trial)
{
    vec_each (seen, &search->seen)
        if (rewrites_match(&(*seen)->rewrites, &trial->rewrites))
            return true;
    return false;
}

/* The machine may have changed its pace since the best was timed. */
static bool wins_rematch(struct search *search, const struct trial **challenger)
{
    const struct trial *holder = measure(search, search->best->candidate);
    if (holder->verdict != IS_FINE)
        return false;
    search->best = holder;
    if (!beats(*challenger, holder))
        return false;
    *challenger = measure(search, (*challenger)->candidate);
    return beats(*challenger, holder);
}

static bool challenge(struct search *search, const struct trial *trial, const char *what)
{
    bool wins = beats(trial, search->best) && wins_rematch(search, &trial);
    show(search, what, trial, wins ? "the best so far" : "");
    if (wins) {
        search->best = trial;
        search->on_improvement(search, search->data);
    }
    return wins;
}

static bool try_move(struct search *search, const struct candidate *base, struct setting move)
{
    struct bench *bench = search->bench;
    const char *what = setting_describe(bench->arena, move);
    struct trial *trial = build(search, candidate_with(bench->arena, base, move));
    if (trial->verdict == IS_FINE && was_seen(search, trial)) {
        show(search, what, trial, "gives no new code");
        return false;
    }
    trial_run(bench, trial, bench->repeats < FIRST_RUNS ? bench->repeats : FIRST_RUNS);
    if (trial->runs > 0 && trial->seconds[0] < (1 + hopeless_loss) * trial_median(search->best))
        trial_run(bench, trial, bench->repeats);
    if (trial->verdict != BUILD_FAILED)
        vec_push(bench->arena, &search->seen, trial);
    return challenge(search, trial, what);
}

static bool may_go_on(const struct search *search)
{
    return !shell_interrupt() && shell_clock() < search->bench->deadline;
}

/* The moves start from the defaults for as long as nothing that Weft does has won. */
static bool run_round(struct search *search)
{
    bool has_improved = false;
    const struct trial *start =
        search->best->rewrites.all.count > 0 ? search->best : search->defaults;
    move_list moves = moves_for(search->bench->arena, &start->rewrites);
    vec_each (move, &moves)
        if (may_go_on(search) && !candidate_has(&start->candidate, *move) &&
            try_move(search, &start->candidate, *move)) {
            start = search->best;
            has_improved = true;
        }
    return has_improved;
}

void search_improve(struct search *search)
{
    if (beats(search->plain, search->best))
        challenge(search, search->plain, "disable=all");
    while (may_go_on(search) && run_round(search))
        ;
}
