/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Building the user's program with a candidate, and timing it. */
#define _XOPEN_SOURCE 700
#include "trial.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "weft/tuning.h"

/* A candidate that takes this many times as long as the reference, and a second more, has lost. */
static const double patience = 5;

static const char *path_of(const struct bench *bench, const char *file)
{
    return arena_format(bench->arena, "%s/%s", bench->folder, file);
}

const char *bench_open(struct bench *bench)
{
    const char *parent = getenv("TMPDIR");
    /* A build may change its folder, so the path must not be relative. */
    char *folder = arena_format(bench->arena, "%s/weft-tune.XXXXXX",
                                parent && *parent == '/' ? parent : "/tmp");
    if (!mkdtemp(folder))
        return arena_format(bench->arena, "cannot make %s: %s", folder, strerror(errno));
    bench->folder = folder;
    bench->seconds_allowed = INFINITY;
    setenv(TUNING_VARIABLE, folder, 1);
    /* ccache would serve the objects of another candidate. */
    setenv("CCACHE_DISABLE", "1", 1);
    return NULL;
}

void bench_close(const struct bench *bench)
{
    unlink(path_of(bench, TUNING_CONFIG));
    unlink(path_of(bench, TUNING_LOG));
    rmdir(bench->folder);
}

struct trial *trial_build(struct bench *bench, struct candidate candidate)
{
    struct trial *trial = arena_new(bench->arena, struct trial);
    trial->candidate = candidate;
    unlink(path_of(bench, TUNING_LOG));
    const char *error =
        candidate_write(bench->arena, &candidate, NULL, path_of(bench, TUNING_CONFIG));
    if (error) {
        strncat(trial->last.tail, error, KEPT_OUTPUT_BYTES);
        trial->verdict = BUILD_FAILED;
        return trial;
    }
    trial->last = shell_run(bench->build, bench->deadline - shell_clock());
    trial->rewrites = rewrites_read(bench->arena, path_of(bench, TUNING_LOG));
    if (trial->last.ending != ENDED_BY_ITSELF)
        trial->verdict = WAS_STOPPED;
    else if (trial->last.status != 0)
        trial->verdict = BUILD_FAILED;
    else if (trial->rewrites.compilations == 0)
        trial->verdict = WEFT_DID_NOT_RUN;
    return trial;
}

static enum verdict judge_run(struct bench *bench, const struct outcome *run)
{
    if (run->ending != ENDED_BY_ITSELF)
        return run->ending == ENDED_BY_TIMEOUT && shell_clock() < bench->deadline ? TOO_SLOW
                                                                                  : WAS_STOPPED;
    if (run->status != 0)
        return RUN_FAILED;
    if (!bench->has_reference) {
        bench->has_reference = true;
        bench->digest = run->digest;
        bench->seconds_allowed = patience * run->seconds + 1;
    }
    return run->digest == bench->digest ? IS_FINE : OUTPUT_DIFFERS;
}

static void add_time(struct trial *trial, double seconds)
{
    int at = trial->runs++;
    for (; at > 0 && trial->seconds[at - 1] > seconds; at--)
        trial->seconds[at] = trial->seconds[at - 1];
    trial->seconds[at] = seconds;
}

void trial_run(struct bench *bench, struct trial *trial, int runs)
{
    while (trial->verdict == IS_FINE && trial->runs < runs) {
        trial->last =
            shell_run(bench->run, fmin(bench->seconds_allowed, bench->deadline - shell_clock()));
        trial->verdict = judge_run(bench, &trial->last);
        if (trial->verdict == IS_FINE)
            add_time(trial, trial->last.seconds);
    }
}

double trial_median(const struct trial *trial)
{
    return trial->seconds[trial->runs / 2];
}
