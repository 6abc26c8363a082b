/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Time the variants of a kernel side by side. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "kernel.h"

#include <stdint.h>

/* A kernel as one compiler built it. */
struct variant {
    void *object;
    double seconds;  /* The shortest time of one call. */
    uint64_t digest; /* Of the data after the first call. */
    int samples;
    double spent; /* On all the samples, with restoring the data. */
};

/* Measure each of the COUNT VARIANTS at size N for about BUDGET seconds.  The caller sets only
   their objects.  The first is the baseline. */
void measure(const struct kernel *kernel, long n, double budget, struct variant *variants,
             int count);

/* The factor on every budget, from a command-line argument. */
double parse_effort(const char *text);

#endif
