/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs the calls of a generated nest program on arrays that touch unmapped pages. */
#define _DEFAULT_SOURCE
#include "runtime.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../rng.h"

enum { FENCE_SIZE = 16 << 20, SLACK_BYTE = 0x3c };

/* Accessible pages between two fences.  The data touch one fence; the rest is slack. */
struct mapping {
    char *pages, *data;
    size_t page_bytes, data_bytes;
};

/* The memory of one call. */
struct memory {
    struct mapping elements[MAX_ARRAYS], row_tables[MAX_ARRAYS];
    void *pointers[MAX_ARRAYS];
    struct rng rng;
};

static uint64_t checksum;
static long non_finite_count;

void keep_integer(uint64_t value)
{
    checksum = (checksum ^ value) * 0x9e3779b97f4a7c15U;
    checksum ^= checksum >> 29;
}

void keep_real(double value)
{
    /* The sign and payload of a NaN depend on the order of operands, which is the compiler's. */
    uint64_t bits = 1;
    if (!isnan(value))
        memcpy(&bits, &value, sizeof bits);
    non_finite_count += !isfinite(value);
    keep_integer(bits);
}

static void require(bool success, const char *action)
{
    if (!success) {
        perror(action);
        exit(EXIT_FAILURE);
    }
}

static void protect(const struct mapping *mapping, int protection)
{
    /* QEMU refuses to protect no pages at all. */
    if (mapping->page_bytes > 0)
        require(mprotect(mapping->pages, mapping->page_bytes, protection) == 0, "mprotect");
}

static struct mapping map_fenced(size_t bytes, bool at_end)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    struct mapping mapping = {.page_bytes = (bytes + page - 1) / page * page, .data_bytes = bytes};
    char *start = mmap(NULL, mapping.page_bytes + 2 * (size_t)FENCE_SIZE, PROT_NONE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(start != MAP_FAILED, "mmap");
    mapping.pages = start + FENCE_SIZE;
    mapping.data = mapping.pages + (at_end ? mapping.page_bytes - bytes : 0);
    protect(&mapping, PROT_READ | PROT_WRITE);
    memset(mapping.pages, SLACK_BYTE, mapping.page_bytes);
    return mapping;
}

static void unmap(const struct mapping *mapping)
{
    if (mapping->pages)
        munmap(mapping->pages - FENCE_SIZE, mapping->page_bytes + 2 * (size_t)FENCE_SIZE);
}

/* Every bit of the fraction is in use, so that sums depend on their order; the magnitude is small,
   so that products fed back into their own operands stay finite. */
static double random_real(struct rng *rng)
{
    uint64_t bits = rng_next(rng);
    double magnitude = (0.5 + (double)(bits >> 11) * 0x1p-53) / 32;
    return bits & 1 ? -magnitude : magnitude;
}

static uint64_t random_integer(struct rng *rng, bool small)
{
    if (rng_percent(rng, 6))
        return 0;
    return small ? (uint64_t)rng_between(rng, -SMALL_DATA_LIMIT, SMALL_DATA_LIMIT) : rng_next(rng);
}

static void fill(void *data, size_t bytes, enum type type, bool small, struct rng *rng)
{
    for (size_t i = 0; i < bytes / type_size(type); i++) {
        if (type == F64)
            ((double *)data)[i] = random_real(rng);
        else if (type == F32)
            ((float *)data)[i] = (float)random_real(rng);
        else if (type_size(type) == 8)
            ((uint64_t *)data)[i] = random_integer(rng, small);
        else if (type_size(type) == 4)
            ((uint32_t *)data)[i] = (uint32_t)random_integer(rng, small);
        else if (type_size(type) == 2)
            ((uint16_t *)data)[i] = (uint16_t)random_integer(rng, small);
        else
            ((uint8_t *)data)[i] = (uint8_t)random_integer(rng, small);
    }
}

static void keep_all(const void *data, size_t bytes, enum type type)
{
    size_t count = type == F64 || type == F32 ? bytes / type_size(type) : bytes;
    for (size_t i = 0; i < count; i++) {
        if (type == F64)
            keep_real(((const double *)data)[i]);
        else if (type == F32)
            keep_real(((const float *)data)[i]);
        else
            keep_integer(((const uint8_t *)data)[i]);
    }
}

static long element_size(const struct array_facts *facts)
{
    return (long)type_size(facts->type) * facts->members;
}

/* Maps just what HOST and the arrays that share its memory may touch. */
static void map_host(const struct program *program, const struct call *call, int host,
                     struct memory *memory)
{
    long first = call->array[host].first;
    long end = call->array[host].end;
    for (int i = host; i < program->array_count; i++) {
        if (call->array[i].host == host) {
            first = MIN(first, call->array[i].first + call->array[i].shift);
            end = MAX(end, call->array[i].end + call->array[i].shift);
        }
    }
    const struct array_facts *facts = &program->arrays[host];
    long size = element_size(facts);
    struct mapping *mapping = &memory->elements[host];
    *mapping = map_fenced((size_t)((end - first) * size), call->array[host].at_end);
    fill(mapping->data, mapping->data_bytes, facts->type, program->small_data, &memory->rng);
    if (call->array[host].read_only)
        protect(mapping, PROT_READ);
    for (int i = host; i < program->array_count; i++)
        if (call->array[i].host == host)
            memory->pointers[i] = mapping->data + (call->array[i].shift - first) * size;
}

static void reorder_rows(char **rows, int count, enum row_order order, struct rng *rng)
{
    for (int i = 1; i < count && order == ROWS_SHUFFLED; i++) {
        int other = rng_below(rng, i + 1);
        char *row = rows[i];
        rows[i] = rows[other];
        rows[other] = row;
    }
    if (order == ROWS_COINCIDING && count > 1) {
        int copied = rng_below(rng, count);
        rows[(copied + rng_between(rng, 1, count - 1)) % count] = rows[copied];
    }
}

static void map_row_table(const struct placement *place, long size, int array,
                          struct memory *memory)
{
    struct mapping *table = &memory->row_tables[array];
    *table = map_fenced((size_t)place->rows * sizeof(char *), place->at_end);
    char **rows = (char **)table->data;
    for (int i = 0; i < place->rows; i++) {
        long position = place->row_order == ROWS_BACKWARD ? place->rows - 1 - i : i;
        rows[i] = (char *)memory->pointers[array] + position * place->extent[1] * size;
    }
    reorder_rows(rows, place->rows, place->row_order, &memory->rng);
    protect(table, PROT_READ);
    memory->pointers[array] = table->data;
}

static void set_up(const struct program *program, const struct call *call, struct memory *memory)
{
    for (int i = 0; i < program->array_count; i++) {
        const struct array_facts *facts = &program->arrays[i];
        if (facts->variable)
            fill(facts->variable, facts->variable_size, facts->type, program->small_data,
                 &memory->rng);
        else if (call->array[i].host == i)
            map_host(program, call, i, memory);
        if (facts->has_rows)
            map_row_table(&call->array[i], element_size(facts), i, memory);
    }
}

static void keep_and_release(const struct program *program, const struct memory *memory)
{
    for (int i = 0; i < program->array_count; i++) {
        const struct array_facts *facts = &program->arrays[i];
        keep_all(facts->variable, facts->variable_size, facts->type);
        keep_all(memory->elements[i].pages, memory->elements[i].page_bytes, facts->type);
        unmap(&memory->elements[i]);
        unmap(&memory->row_tables[i]);
    }
}

/* Flushed before the kernel runs, so that a crash names its call too. */
static void announce(const struct program *program, int number)
{
    const struct call *call = &program->calls[number];
    printf("call %d: n=%ld m=%ld p=%ld q=%ld", number, call->size[0], call->size[1], call->size[2],
           call->size[3]);
    for (int i = 0; i < program->array_count; i++)
        if (call->array[i].host != i)
            printf(" array%d=array%d%+ld", i, call->array[i].host, call->array[i].shift);
    (void)fflush(stdout);
}

static void run_call(const struct program *program, int number)
{
    const struct call *call = &program->calls[number];
    struct memory memory = {.rng = {(uint64_t)number}};
    announce(program, number);
    set_up(program, call, &memory);
    checksum = 0;
    non_finite_count = 0;
    errno = 0;
    program->enter(call, memory.pointers);
    int kernel_errno = errno;
    keep_and_release(program, &memory);
    printf(": errno %d, non-finite %ld, checksum %016" PRIx64 "\n", kernel_errno, non_finite_count,
           checksum);
}

int run_program(const struct program *program, int argc, char **argv)
{
    for (int number = 0; number < program->call_count; number++)
        if (argc < 2 || strtol(argv[1], NULL, 10) == number)
            run_call(program, number);
    return EXIT_SUCCESS;
}
