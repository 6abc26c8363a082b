/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "measure.h"

#include "stopwatch.h"
#include "system.h"
#include "workspace.h"

#include <math.h>
#include <stdlib.h>

/* A slow variant may overrun its budget by this factor to get that many samples. */
enum { OVERRUN = 4, WANTED_SAMPLES = 3 };

static bool needs_sample(const struct variant *variant, double budget)
{
    return variant->spent < (variant->samples < WANTED_SAMPLES ? OVERRUN * budget : budget);
}

static void take_sample(const struct kernel *kernel, long n, struct workspace *space,
                        struct variant *variant)
{
    entry_point entry = (entry_point)object_symbol(variant->object, kernel->function);
    double began = clock_seconds();
    workspace_restore(space, variant->object);
    stopwatch_start();
    kernel->call(entry, n, space->addresses, space->copies);
    stopwatch_stop();
    variant->seconds = fmin(variant->seconds, stopwatch_seconds() / (double)space->copies);
    variant->spent += clock_seconds() - began;
    variant->samples++;
}

static void take_first_samples(const struct kernel *kernel, long n, struct workspace *space,
                               struct variant *variants, int count)
{
    for (int i = 0; i < count; i++) {
        variants[i] = (struct variant){.object = variants[i].object, .seconds = INFINITY};
        take_sample(kernel, n, space, &variants[i]);
        variants[i].digest = workspace_digest(space, variants[i].object);
        if (i == 0 && !workspace_is_ordinary(space))
            fatal("%s leaves infinities, NaNs or denormals at size %ld", kernel->function, n);
    }
}

void measure(const struct kernel *kernel, long n, double budget, struct variant *variants,
             int count)
{
    struct workspace space;
    workspace_create(&space, kernel, n);
    take_first_samples(kernel, n, &space, variants, count);
    /* Taking turns spreads any drift of the machine's speed over all the variants. */
    for (bool sampled = true; sampled;) {
        sampled = false;
        for (int i = 0; i < count; i++)
            if (needs_sample(&variants[i], budget)) {
                take_sample(kernel, n, &space, &variants[i]);
                sampled = true;
            }
    }
    workspace_destroy(&space);
}

double parse_effort(const char *text)
{
    char *end = NULL;
    double effort = strtod(text, &end);
    if (*end != '\0' || !isfinite(effort) || effort <= 0)
        fatal("the effort must be a positive number, not '%s'", text);
    return effort;
}
