/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "workspace.h"

#include "array.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINE_BYTES = 64,
    /* Arrays start this far into a cache line, as malloc's large blocks do. */
    MISALIGNMENT = 16,
    /* The copies together stay well inside a second-level cache. */
    BATCH_BYTES = 128 * 1024
};

static void lay_out(struct workspace *space)
{
    for (int i = 0; i < MAX_ARRAYS && space->arrays[i].count; i++) {
        size_t lines = (MISALIGNMENT + array_bytes(&space->arrays[i])) / LINE_BYTES + 1;
        space->offsets[i] = space->bytes + MISALIGNMENT;
        space->bytes += lines * LINE_BYTES;
    }
}

static void list_addresses(struct workspace *space)
{
    space->addresses = allocate(space->copies * MAX_ARRAYS * sizeof(void *));
    for (size_t copy = 0; copy < space->copies; copy++)
        for (int i = 0; i < MAX_ARRAYS; i++)
            space->addresses[copy * MAX_ARRAYS + i] =
                space->working + copy * space->bytes + space->offsets[i];
}

void workspace_create(struct workspace *space, const struct kernel *kernel, long n)
{
    *space = (struct workspace){0};
    kernel->declare(n, space->arrays);
    lay_out(space);
    if (space->bytes == 0)
        fatal("%s has no data at size %ld", kernel->function, n);
    space->copies = kernel->fixed || space->bytes > BATCH_BYTES ? 1 : BATCH_BYTES / space->bytes;
    space->pristine = allocate(space->bytes);
    space->working = allocate(space->copies * space->bytes);
    list_addresses(space);
    for (int i = 0; i < MAX_ARRAYS; i++)
        array_fill(&space->arrays[i], space->pristine + space->offsets[i], i);
}

void workspace_destroy(struct workspace *space)
{
    free(space->addresses);
    free(space->working);
    free(space->pristine);
}

void workspace_restore(struct workspace *space, void *object)
{
    for (size_t copy = 0; copy < space->copies; copy++)
        memcpy(space->working + copy * space->bytes, space->pristine, space->bytes);
    for (int i = 0; i < MAX_ARRAYS; i++) {
        const struct array *array = &space->arrays[i];
        if (array->symbol)
            memcpy(object_symbol(object, array->symbol), space->addresses[i], array_bytes(array));
    }
}

/* Each step is one-to-one, so a difference in a single word always changes the result. */
static uint64_t hash(const char *data, size_t bytes)
{
    const uint64_t odd_multiplier = 0x9e3779b97f4a7c15;
    uint64_t state = 0, word = 0;
    for (size_t at = 0; at < bytes; at += sizeof word) {
        memcpy(&word, data + at, sizeof word);
        state = (state ^ (state >> 32) ^ word) * odd_multiplier;
    }
    return state;
}

uint64_t workspace_digest(struct workspace *space, void *object)
{
    for (int i = 0; i < MAX_ARRAYS; i++) {
        const struct array *array = &space->arrays[i];
        if (array->symbol)
            memcpy(space->addresses[i], object_symbol(object, array->symbol), array_bytes(array));
    }
    return hash(space->working, space->copies * space->bytes);
}

bool workspace_is_ordinary(const struct workspace *space)
{
    for (int i = 0; i < MAX_ARRAYS; i++)
        if (!array_is_ordinary(&space->arrays[i], space->addresses[i]))
            return false;
    return true;
}
