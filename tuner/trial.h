/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Building the user's program with a candidate, and timing it. */
#ifndef WEFT_TUNER_TRIAL_H
#define WEFT_TUNER_TRIAL_H

#include "candidate.h"
#include "rewrites.h"
#include "shell.h"

enum { MAX_REPEATS = 100 };

struct bench {
    struct arena *arena;
    const char *build, *run;
    int repeats;
    double deadline;
    const char *folder;
    bool has_reference;
    uint64_t digest;        /* of the right output */
    double seconds_allowed; /* for one run */
};

enum verdict {
    IS_FINE,
    BUILD_FAILED,
    WEFT_DID_NOT_RUN,
    RUN_FAILED,
    OUTPUT_DIFFERS,
    TOO_SLOW,
    WAS_STOPPED
};

struct trial {
    struct candidate candidate;
    enum verdict verdict;
    struct rewrites rewrites;
    int runs;
    double seconds[MAX_REPEATS]; /* rising */
    struct outcome last;         /* of the command that ran last */
};

/* Makes the folder through which the plugin is reached.  Returns why it cannot, or null. */
const char *bench_open(struct bench *bench);
void bench_close(const struct bench *bench);

/* Each is stopped at the deadline, or by an interrupt. */
struct trial *trial_build(struct bench *bench, struct candidate candidate);
/* Runs the program until TRIAL has so many RUNS.  The very first gives the right output. */
void trial_run(struct bench *bench, struct trial *trial, int runs);

double trial_median(const struct trial *trial);

#endif
