/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Trials of kernels.  This file is built without Weft. */
#define _GNU_SOURCE
#include "trial.h"

#include <errno.h>
#include <fenv.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define COUNT(items) ((int)(sizeof(items) / sizeof *(items)))

enum { MAX_ARRAYS = 5 };

/* witness.cc makes the source's own loops set this. */
volatile int original_loop_ran;

struct type {
    const char *name;
    size_t size;
    bool is_real;
};

struct array {
    const struct type *type;
    size_t bytes;
    bool is_const;
    char *start;
};

struct call {
    any_kernel kernel;
    int n, m, count;
    struct array arrays[MAX_ARRAYS];
    uint64_t hash;
};

/* Pages with an unmapped one on either side. */
struct mapping {
    char *start;
    size_t bytes;
};

/* Disjoint arrays touch the unmapped page after or before them; the others start STEP apart. */
static const struct layout {
    const char *name;
    bool is_disjoint, at_end;
    int step;
} layouts[] = {
    {"before a hole", true, true, 0},         {"after a hole", true, false, 0},
    {"identical", false, false, 0},           {"one ahead", false, false, 1},
    {"one behind", false, false, -1},         {"a few rows ahead", false, false, 75},
    {"a few rows behind", false, false, -75},
};

static _Noreturn void fail(const char *subject, const char *problem)
{
    printf("%s: %s\n", subject, problem);
    exit(EXIT_FAILURE);
}

static uint64_t next_random(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return state ^ state >> 32;
}

static const struct type *type_named(const char *word)
{
    static const struct type types[] = {{"double", 8, true}, {"float", 4, true}, {"u8", 1, false},
                                        {"u16", 2, false},   {"u32", 4, false},  {"u64", 8, false}};
    for (int i = 0; i < COUNT(types); i++)
        if (strcmp(types[i].name, word) == 0)
            return &types[i];
    return NULL;
}

static void fill(const struct type *type, char *start, size_t bytes)
{
    for (char *element = start; element < start + bytes; element += type->size) {
        uint64_t bits = next_random();
        double real = (double)(int64_t)bits * 0x1p-63;
        if (!type->is_real)
            memcpy(element, &bits, type->size);
        else if (type->size == sizeof(float))
            *(float *)element = (float)real;
        else
            *(double *)element = real;
    }
}

static uint64_t mix(uint64_t hash, uint64_t bits)
{
    hash = (hash ^ bits) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 29;
}

/* Which NaN an operation gives depends on the order of its operands, which GCC may choose. */
static uint64_t hash_elements(uint64_t hash, const struct type *type, const char *start,
                              size_t bytes)
{
    for (const char *element = start; element < start + bytes; element += type->size) {
        uint64_t bits = 0;
        memcpy(&bits, element, type->size);
        bool is_nan =
            type->is_real && (type->size == sizeof(float) ? isnan(*(const float *)element)
                                                          : isnan(*(const double *)element));
        hash = mix(hash, is_nan ? 1 : bits);
    }
    return hash;
}

static size_t product_of(const struct call *call, const char *word)
{
    size_t product = 1;
    for (const char *factor = word; *factor; factor++) {
        if (!strchr("nm123456789", *factor))
            fail(word, "neither a type nor a product of sizes");
        product *= (size_t)(*factor == 'n' ? call->n : *factor == 'm' ? call->m : *factor - '0');
    }
    return product;
}

static void describe_arrays(struct call *call, const char *text)
{
    struct array next = {0};
    char word[16];
    call->count = 0;
    for (int length = 0; sscanf(text, "%15s%n", word, &length) == 1; text += length) {
        if (type_named(word)) {
            next.type = type_named(word);
        } else if (strcmp(word, "const") == 0) {
            next.is_const = true;
        } else if (next.type && call->count < MAX_ARRAYS) {
            next.bytes = product_of(call, word) * next.type->size;
            call->arrays[call->count++] = next;
            next.is_const = false;
        } else {
            fail(word, "an array without a type, or one too many");
        }
    }
    if (call->count == 0)
        fail(text, "no arrays");
}

static struct mapping map(size_t bytes)
{
    size_t page = (size_t)getpagesize(), rounded = (bytes + page - 1) / page * page;
    char *all = mmap(NULL, rounded + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    /* QEMU refuses to protect no pages at all. */
    if (all == MAP_FAILED ||
        (rounded > 0 && mprotect(all + page, rounded, PROT_READ | PROT_WRITE) != 0))
        fail("mmap", strerror(errno));
    return (struct mapping){all + page, rounded};
}

static void unmap(struct mapping mapping)
{
    size_t page = (size_t)getpagesize();
    munmap(mapping.start - page, mapping.bytes + 2 * page);
}

/* errno and the exceptions that a program might trap on are part of the result. */
static void run(struct call *call)
{
    const struct array *a = call->arrays;
    feclearexcept(FE_ALL_EXCEPT);
    errno = EINTR;
    watch_versions();
    ((void (*)(int, int, void *, void *, void *, void *, void *))call->kernel)(
        call->n, call->m, a[0].start, a[1].start, a[2].start, a[3].start, a[4].start);
    call->hash = mix(call->hash, (uint64_t)errno);
    call->hash = mix(call->hash, (uint64_t)fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
}

/* The rest of the pages is hashed too, to catch a store outside the array. */
static void run_disjoint(struct call *call, bool at_end)
{
    struct mapping mappings[MAX_ARRAYS];
    const int count = call->count;
    for (int i = 0; i < count; i++) {
        struct array *array = &call->arrays[i];
        mappings[i] = map(array->bytes);
        fill(array->type, mappings[i].start, mappings[i].bytes);
        array->start = mappings[i].start + (at_end ? mappings[i].bytes - array->bytes : 0);
        if (array->is_const)
            mprotect(mappings[i].start, mappings[i].bytes, PROT_READ);
    }
    run(call);
    for (int i = 0; i < count; i++) {
        call->hash =
            hash_elements(call->hash, call->arrays[i].type, mappings[i].start, mappings[i].bytes);
        unmap(mappings[i]);
    }
}

static void run_overlapping(struct call *call, int step)
{
    const struct type *type = call->arrays[0].type;
    size_t longest = 0, stride = (size_t)abs(step) * type->size;
    for (int i = 0; i < call->count; i++)
        longest = call->arrays[i].bytes > longest ? call->arrays[i].bytes : longest;
    struct mapping mapping = map(longest + MAX_ARRAYS * stride);
    fill(type, mapping.start, mapping.bytes);
    for (int i = 0; i < call->count; i++)
        call->arrays[i].start = mapping.start + stride * (size_t)(step < 0 ? call->count - i : i);
    run(call);
    call->hash = hash_elements(call->hash, type, mapping.start, mapping.bytes);
    unmap(mapping);
}

/* C lets only arrays of one type overlap. */
static bool can_overlap(const struct call *call)
{
    for (int i = 1; i < call->count; i++)
        if (call->arrays[i].type != call->arrays[0].type)
            return false;
    return call->count > 1;
}

static void try_sizes(const char *name, any_kernel kernel, const char *arrays, enum version version,
                      const struct layout *layout, const int (*sizes)[2], int size_count)
{
    struct call call = {.kernel = kernel};
    /* After a crash, the last line tells where it was. */
    printf("%s, %s:", name, layout->name);
    for (int i = 0; i < size_count; i++) {
        call.n = sizes[i][0];
        call.m = sizes[i][1];
        call.hash = 0;
        describe_arrays(&call, arrays);
        if (!layout->is_disjoint && !can_overlap(&call))
            break;
        printf(" %dx%d", call.n, call.m);
        (void)fflush(stdout);
        if (layout->is_disjoint)
            run_disjoint(&call, layout->at_end);
        else
            run_overlapping(&call, layout->step);
        printf("=%08x", (unsigned)call.hash);
    }
    putchar('\n');
    if (layout->is_disjoint)
        expect_version(name, version);
}

void try_kernel(const char *name, any_kernel kernel, const char *arrays, enum version version)
{
    static const int sizes[][2] = {{0, 0},  {0, 5},   {5, 0},   {1, 1},  {1, 19}, {19, 1},
                                   {2, 3},  {3, 2},   {4, 4},   {7, 13}, {13, 7}, {16, 32},
                                   {33, 9}, {17, 71}, {64, 48}, {67, 37}};
    for (int i = 0; i < COUNT(layouts); i++)
        try_sizes(name, kernel, arrays, version, &layouts[i], sizes, COUNT(sizes));
}

void try_kernel_at(const char *name, any_kernel kernel, const char *arrays, enum version version,
                   int n, int m)
{
    for (int i = 0; layouts[i].is_disjoint; i++)
        try_sizes(name, kernel, arrays, version, &layouts[i], &(const int[2]){n, m}, 1);
}

void watch_versions(void)
{
    original_loop_ran = 0;
}

void expect_version(const char *name, enum version version)
{
    if (version == EITHER_VERSION || getenv("TRIAL_WITHOUT_WITNESS"))
        return;
    if (original_loop_ran != (version == ORIGINAL))
        fail(name, original_loop_ran ? "the original loops ran" : "the original loops did not run");
}

void fill_doubles(double *values, long count)
{
    fill(type_named("double"), (char *)values, (size_t)count * sizeof *values);
}

void print_doubles(const char *name, const double *values, long count)
{
    printf("%s: %08x\n", name,
           (unsigned)hash_elements(0, type_named("double"), (const char *)values,
                                   (size_t)count * sizeof *values));
}
