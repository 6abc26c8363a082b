/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Run a command a few times; print its least CPU time in seconds and its peak memory in KiB. */
#define _POSIX_C_SOURCE 200809L
#include "system.h"

#include <math.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

enum { RUNS = 2 };

extern char **environ;

static void run(char **command)
{
    pid_t child = 0;
    int status = 0;
    if (posix_spawnp(&child, command[0], NULL, NULL, command, environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0)
        fatal("%s failed", command[0]);
}

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

int main(int argc, char **argv)
{
    if (argc < 2)
        fatal("usage: %s COMMAND [ARGUMENT...]", argv[0]);
    struct rusage usage;
    double least = INFINITY, before = 0;
    for (int i = 0; i < RUNS; i++) {
        run(argv + 1);
        getrusage(RUSAGE_CHILDREN, &usage);
        double total = seconds(usage.ru_utime) + seconds(usage.ru_stime);
        least = fmin(least, total - before);
        before = total;
    }
    printf("%.3f %ld\n", least, usage.ru_maxrss);
    return 0;
}
