/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The data of one kernel at one size, shared by all of its variants. */
#ifndef BENCH_WORKSPACE_H
#define BENCH_WORKSPACE_H

#include "kernel.h"

#include <stdint.h>

struct workspace {
    struct array arrays[MAX_ARRAYS];
    size_t offsets[MAX_ARRAYS]; /* Of each array in a copy. */
    size_t bytes;               /* Of one copy. */
    size_t copies;              /* A call too short to time is made once on each of many. */
    char *pristine;
    char *working;
    void **addresses; /* MAX_ARRAYS for each copy. */
};

void workspace_create(struct workspace *space, const struct kernel *kernel, long n);
void workspace_destroy(struct workspace *space);

/* Put the first values back, in OBJECT's global arrays too. */
void workspace_restore(struct workspace *space, void *object);

/* Fetch OBJECT's global arrays and return a hash of all the data, inputs and gaps included. */
uint64_t workspace_digest(struct workspace *space, void *object);

bool workspace_is_ordinary(const struct workspace *space);

#endif
