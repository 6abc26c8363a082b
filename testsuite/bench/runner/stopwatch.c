/* SPDX-License-Identifier: GPL-3.0-or-later */
#define _POSIX_C_SOURCE 200809L
#include "stopwatch.h"

#include <stdbool.h>
#include <time.h>

static double started, stopped;
static bool running;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void stopwatch_start(void)
{
    running = true;
    started = clock_seconds();
}

void stopwatch_stop(void)
{
    if (running)
        stopped = clock_seconds();
    running = false;
}

double stopwatch_seconds(void)
{
    return stopped - started;
}
