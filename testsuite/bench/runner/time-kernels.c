/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of `make bench': each kernel's speed with each compiler, relative to the first.

   Usage: time-kernels DIRECTORY EFFORT 'COMPILER...' 'SIZE-CLASS...' 'KERNEL...' [CHART]  */
#include "chart.h"
#include "measure.h"
#include "summary.h"
#include "system.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WORDS = CHART_ROWS, MAX_COMPILERS = CHART_SERIES };

enum size_class { TINY, SMALL, LARGE, SIZE_CLASSES };

static const char *const class_names[SIZE_CLASSES] = {"tiny", "small", "large"};
static const double class_budgets[SIZE_CLASSES] = {0.01, 0.06, 0.25};
static const long tiny_sizes[] = {2, 3, 4, 5, 8, 16};

struct words {
    const char *at[MAX_WORDS];
    int count;
};

struct table {
    const char *directory;
    double effort;
    struct words compilers, kernels;
    bool wanted[SIZE_CLASSES];
    struct summary by_class[SIZE_CLASSES][MAX_COMPILERS], overall[MAX_COMPILERS];
    int peer_mismatches, weft_mismatches;
    struct chart chart;
};

static void split(char *text, struct words *words, int limit)
{
    for (char *word = strtok(text, " "); word; word = strtok(NULL, " ")) {
        if (words->count == limit)
            fatal("a list has more than %d names", limit);
        words->at[words->count++] = word;
    }
}

static enum size_class parse_class(const char *name)
{
    for (enum size_class size = TINY; size < SIZE_CLASSES; size++)
        if (strcmp(name, class_names[size]) == 0)
            return size;
    fatal("'%s' is no size class; choose from tiny, small and large", name);
}

static void print_header(const struct table *table)
{
    printf("%-18s %-5s %7s %10s", "kernel", "size", "n", table->compilers.at[0]);
    for (int i = 1; i < table->compilers.count; i++)
        printf(" %11s ", table->compilers.at[i]);
    putchar('\n');
}

static void print_time(double seconds)
{
    if (seconds < 1e-6)
        printf(" %7.1f ns", seconds * 1e9);
    else if (seconds < 1e-3)
        printf(" %7.1f us", seconds * 1e6);
    else
        printf(" %7.1f ms", seconds * 1e3);
}

static void count_mismatch(struct table *table, int compiler)
{
    const char *name = table->compilers.at[compiler];
    if (strcmp(name, "weft") == 0 || strncmp(name, "no-", 3) == 0)
        table->weft_mismatches++;
    else
        table->peer_mismatches++;
}

static void report_row(struct table *table, const char *name, enum size_class size, long n,
                       const struct variant *variants)
{
    printf("%-18s %-5s %7ld", name, class_names[size], n);
    print_time(variants[0].seconds);
    for (int i = 1; i < table->compilers.count; i++) {
        double ratio = variants[0].seconds / variants[i].seconds;
        bool same_bits = variants[i].digest == variants[0].digest;
        printf(" %10.2fx%c", ratio, same_bits ? ' ' : '!');
        summary_add(&table->by_class[size][i], ratio, name, n);
        summary_add(&table->overall[i], ratio, name, n);
        if (size != TINY)
            chart_add(&table->chart, name, size == LARGE, i, ratio);
        if (!same_bits)
            count_mismatch(table, i);
    }
    putchar('\n');
}

static void run_size(struct table *table, int index, const struct kernel *kernel,
                     enum size_class size, long n)
{
    if (!table->wanted[size] || n == 0)
        return;
    struct variant variants[MAX_COMPILERS] = {0};
    const char *name = table->kernels.at[index];
    for (int i = 0; i < table->compilers.count; i++)
        variants[i].object = object_open(table->directory, table->compilers.at[i], name);
    progress_show(kernel->function, index, table->kernels.count);
    measure(kernel, n, table->effort * class_budgets[size], variants, table->compilers.count);
    progress_clear();
    report_row(table, kernel->function, size, n, variants);
    for (int i = 0; i < table->compilers.count; i++)
        dlclose(variants[i].object);
}

static void run_kernel(struct table *table, int index)
{
    /* The description stays loaded: the summaries point at its name. */
    void *description = object_open(table->directory, "descriptions", table->kernels.at[index]);
    const struct kernel *kernel = object_symbol(description, "kernel");
    if (!kernel->fixed)
        for (size_t i = 0; i < sizeof tiny_sizes / sizeof *tiny_sizes; i++)
            run_size(table, index, kernel, TINY, tiny_sizes[i]);
    run_size(table, index, kernel, SMALL, kernel->small_size);
    run_size(table, index, kernel, LARGE, kernel->large_size);
}

static void print_means(const char *class_name, const struct summary *columns, int count)
{
    printf("%-18s %-24s", "geometric mean", class_name);
    for (int i = 1; i < count; i++)
        printf(" %10.2fx ", summary_mean(&columns[i]));
    putchar('\n');
}

static void print_summary(const struct table *table)
{
    putchar('\n');
    for (int i = 0; i < SIZE_CLASSES; i++) {
        int rows = table->by_class[i][1].count;
        if (rows > 0 && rows < table->overall[1].count)
            print_means(class_names[i], table->by_class[i], table->compilers.count);
    }
    print_means("all", table->overall, table->compilers.count);
    for (int i = 1; i < table->compilers.count; i++) {
        const struct summary *column = &table->overall[i];
        printf("lowest with %s: %.2fx (%s, n = %ld)\n", table->compilers.at[i], column->lowest,
               column->lowest_name, column->lowest_size);
    }
    if (table->peer_mismatches + table->weft_mismatches > 0)
        printf("! marks results whose bits differ from %s's\n", table->compilers.at[0]);
    else
        puts("all results have the same bits");
}

int main(int argc, char **argv)
{
    if (argc != 6 && argc != 7)
        fatal("usage: %s DIRECTORY EFFORT COMPILERS SIZE-CLASSES KERNELS [CHART]", argv[0]);
    struct table table = {.directory = argv[1], .effort = parse_effort(argv[2])};
    struct words classes = {0};
    split(argv[3], &table.compilers, MAX_COMPILERS);
    split(argv[4], &classes, MAX_WORDS);
    split(argv[5], &table.kernels, MAX_WORDS);
    if (table.compilers.count < 2)
        fatal("name a compiler to compare with the baseline");
    for (int i = 0; i < classes.count; i++)
        table.wanted[parse_class(classes.at[i])] = true;

    table.chart.series = table.compilers.at;
    table.chart.series_count = table.compilers.count;
    print_header(&table);
    for (int i = 0; i < table.kernels.count; i++)
        run_kernel(&table, i);
    if (table.overall[1].count == 0)
        fatal("none of these kernels runs at these sizes");
    print_summary(&table);
    if (argc == 7 && table.chart.row_count > 0) {
        chart_write(&table.chart, argv[6]);
        printf("the chart is %s\n", argv[6]);
    }
    fflush(stdout);
    if (table.weft_mismatches > 0)
        fatal("Weft changed the results in %d of the rows", table.weft_mismatches);
    return EXIT_SUCCESS;
}
