/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of `make bench-spellings': three problems, each written in many ways.

   Usage: time-spellings DIRECTORY EFFORT SPELLING... */
#include "../spellings/task.h"
#include "measure.h"
#include "summary.h"
#include "system.h"

#include <dlfcn.h>
#include <limits.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { GCC, WEFT, COMPILERS };

static const double budget = 0.08;

static const char *const problem_names[PROBLEMS] = {"product", "convolution", "stencil"};

static const struct task tasks[PROBLEMS] = {
    {PRODUCT, PRODUCT_N, 0, {PRODUCT_N, PRODUCT_N, PRODUCT_N}, {0}},
    {CONVOLUTION, CONVOLUTION_N, TAPS, {CONVOLUTION_N + TAPS - 1, TAPS, CONVOLUTION_N}, {0}},
    {STENCIL, STENCIL_N, STEPS, {STENCIL_N, STENCIL_N, 1}, {0}}};

struct row {
    const char *name;
    enum arithmetic arithmetic;
    struct variant variants[PROBLEMS][COMPILERS];
};

static void declare(long problem, struct array *arrays)
{
    int inputs = problem == STENCIL ? 1 : 2;
    for (int i = 0; i < MATRICES; i++) {
        size_t side = tasks[problem].side[i];
        arrays[i] = (struct array){NULL, ELEMENT_DOUBLE, side * side,
                                   i < inputs ? FILL_RANDOM : FILL_ZEROS};
    }
}

static void call(entry_point entry, long problem, void *const *addresses, size_t calls)
{
    for (; calls > 0; calls--, addresses += MAX_ARRAYS) {
        struct task task = tasks[problem];
        for (int i = 0; i < MATRICES; i++)
            task.data[i] = addresses[i];
        ((void (*)(const struct task *))entry)(&task);
    }
}

/* To the runner a spelling is one kernel, whose size is the number of a problem. */
static const struct kernel spelling = {.function = "run", .declare = declare, .call = call};

static void measure_row(struct row *row, const char *directory, double effort)
{
    void *plain = object_open(directory, "gcc", row->name);
    void *woven = object_open(directory, "weft", row->name);
    const enum arithmetic *arithmetic = dlsym(plain, "arithmetic");
    row->arithmetic = arithmetic ? *arithmetic : SAME_ARITHMETIC;
    for (int problem = 0; problem < PROBLEMS; problem++) {
        row->variants[problem][GCC].object = plain;
        row->variants[problem][WEFT].object = woven;
        measure(&spelling, problem, effort * budget, row->variants[problem], COMPILERS);
    }
    dlclose(plain);
    dlclose(woven);
}

/* Speeds are comparable only if the spellings really compute the same thing. */
static void check_agreement(const struct row *rows, int count, int problem)
{
    const struct row *first = NULL;
    for (const struct row *row = rows; row < rows + count; row++) {
        if (row->arithmetic != SAME_ARITHMETIC)
            continue;
        if (!first)
            first = row;
        if (row->variants[problem][GCC].digest != first->variants[problem][GCC].digest)
            fatal("%s and %s disagree on the %s without Weft", first->name, row->name,
                  problem_names[problem]);
    }
}

static double best_seconds(const struct row *rows, int count, int problem)
{
    double best = INFINITY;
    for (int i = 0; i < count; i++)
        if (rows[i].arithmetic < OTHER_ELEMENTS)
            best = fmin(best, rows[i].variants[problem][WEFT].seconds);
    return best;
}

static double ratio(const struct row *row, int problem)
{
    return row->variants[problem][GCC].seconds / row->variants[problem][WEFT].seconds;
}

static bool same_bits(const struct row *row, int problem)
{
    return row->variants[problem][GCC].digest == row->variants[problem][WEFT].digest;
}

static void print_header(void)
{
    printf("%-18s", "");
    for (int problem = 0; problem < PROBLEMS; problem++)
        printf(" %25s", problem_names[problem]);
    printf("\n%-18s", "spelling");
    for (int problem = 0; problem < PROBLEMS; problem++)
        printf(" %9s %7s %7s", "gcc ms", "weft", "of best");
    putchar('\n');
}

static void print_row(const struct row *row, const struct row *rows, int count)
{
    printf("%-18s", row->name);
    for (int problem = 0; problem < PROBLEMS; problem++) {
        const struct variant *variants = row->variants[problem];
        printf(" %9.1f %6.2fx%c", 1e3 * variants[GCC].seconds, ratio(row, problem),
               same_bits(row, problem) ? ' ' : '!');
        if (row->arithmetic >= OTHER_ELEMENTS)
            printf("%7s", "-");
        else
            printf("%6.0f%%", 100 * best_seconds(rows, count, problem) / variants[WEFT].seconds);
    }
    putchar('\n');
}

static void print_summary(const struct row *rows, int count, int problem)
{
    struct summary summary = {0};
    for (int i = 0; i < count; i++)
        summary_add(&summary, ratio(&rows[i], problem), rows[i].name, tasks[problem].n);
    printf("%s, n = %ld: geometric mean %.2fx, lowest %.2fx (%s)\n", problem_names[problem],
           summary.lowest_size, summary_mean(&summary), summary.lowest, summary.lowest_name);
}

static int count_mismatches(const struct row *rows, int count)
{
    int mismatches = 0;
    for (int i = 0; i < count; i++)
        for (int problem = 0; problem < PROBLEMS; problem++)
            mismatches += rows[i].arithmetic != FUSED_BY_GCC && !same_bits(&rows[i], problem);
    return mismatches;
}

static void print_table(const struct row *rows, int count)
{
    print_header();
    for (int i = 0; i < count; i++)
        print_row(&rows[i], rows, count);
    putchar('\n');
    for (int problem = 0; problem < PROBLEMS; problem++)
        print_summary(rows, count, problem);
    fflush(stdout);
}

/* Otherwise a spelling that constructs its result would be timed on the system's page faults. */
static void keep_freed_memory(void)
{
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
}

int main(int argc, char **argv)
{
    if (argc < 4)
        fatal("usage: %s DIRECTORY EFFORT SPELLING...", argv[0]);
    keep_freed_memory();
    double effort = parse_effort(argv[2]);
    int count = argc - 3;
    struct row *rows = allocate(count * sizeof *rows);
    for (int i = 0; i < count; i++) {
        rows[i].name = argv[3 + i];
        progress_show(rows[i].name, i, count);
        measure_row(&rows[i], argv[1], effort);
        progress_clear();
    }
    print_table(rows, count);
    for (int problem = 0; problem < PROBLEMS; problem++)
        check_agreement(rows, count, problem);
    int mismatches = count_mismatches(rows, count);
    if (mismatches > 0)
        fatal("Weft changed the bits of %d of the results, marked with !", mismatches);
    puts("all results have the same bits");
    free(rows);
    return EXIT_SUCCESS;
}
