/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The table of `make bench-blas': the naive matrix product with Weft, against OpenBLAS.

   Usage: time-products EFFORT SIZE...  */
#include "../runner/measure.h"
#include "../runner/stopwatch.h"
#include "../runner/system.h"
#include "products.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_SAMPLES = 2, LARGEST_SIZE = 20000 };

/* Declared here, so that the lint needs no OpenBLAS. */
char *openblas_get_corename(void);
void sgemm_(const char *, const char *, const int *, const int *, const int *, const float *,
            const void *, const int *, const void *, const int *, const float *, void *,
            const int *);
void dgemm_(const char *, const char *, const int *, const int *, const int *, const double *,
            const void *, const int *, const void *, const int *, const double *, void *,
            const int *);

typedef void product(int n, const void *a, const void *b, void *c);

/* The library stores by columns, so the factors change places. */
static void library_float(int n, const void *a, const void *b, void *c)
{
    const float one = 1;
    sgemm_("N", "N", &n, &n, &n, &one, b, &n, a, &n, &one, c, &n);
}

static void library_double(int n, const void *a, const void *b, void *c)
{
    const double one = 1;
    dgemm_("N", "N", &n, &n, &n, &one, b, &n, a, &n, &one, c, &n);
}

static const struct contest {
    const char *type;
    size_t element_bytes;
    product *products[2]; /* the library's, then Weft's */
} contests[] = {{"float", sizeof(float), {library_float, naive_float}},
                {"double", sizeof(double), {library_double, naive_double}}};

/* Small integers, whose sums are exact in any order. */
static void *make_factor(size_t count, size_t element_bytes, size_t period)
{
    void *factor = allocate(count * element_bytes);
    for (size_t i = 0; i < count; i++)
        if (element_bytes == sizeof(float))
            ((float *)factor)[i] = (float)(i % period);
        else
            ((double *)factor)[i] = (double)(i % period);
    return factor;
}

static void run(const struct contest *contest, int n, double budget)
{
    size_t count = (size_t)n * n, bytes = count * contest->element_bytes;
    void *a = make_factor(count, contest->element_bytes, 7);
    void *b = make_factor(count, contest->element_bytes, 11);
    void *results[2] = {allocate(bytes), allocate(bytes)};
    double best[2] = {INFINITY, INFINITY}, end = clock_seconds() + budget;
    for (int sample = 0; sample < LEAST_SAMPLES || clock_seconds() < end; sample++)
        for (int side = 0; side < 2; side++) {
            memset(results[side], 0, bytes);
            stopwatch_start();
            contest->products[side](n, a, b, results[side]);
            stopwatch_stop();
            best[side] = fmin(best[side], stopwatch_seconds());
        }
    if (memcmp(results[0], results[1], bytes) != 0)
        fatal("the %s products differ at n = %d", contest->type, n);
    double billions = 2e-9 * (double)count * n;
    printf("%-7s %5d %9.1f %9.1f %5.0f%%\n", contest->type, n, billions / best[0],
           billions / best[1], 100 * best[0] / best[1]);
    free(a);
    free(b);
    free(results[0]);
    free(results[1]);
}

static int parse_size(const char *text)
{
    char *end = NULL;
    long size = strtol(text, &end, 10);
    if (*end != '\0' || size < 1 || size > LARGEST_SIZE)
        fatal("a size must be a number from 1 to %d, not '%s'", LARGEST_SIZE, text);
    return (int)size;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        fatal("usage: %s EFFORT SIZE...", argv[0]);
    double effort = parse_effort(argv[1]);
    printf("GFLOP/s; OpenBLAS runs its kernel for %s\n", openblas_get_corename());
    printf("%-7s %5s %9s %9s %6s\n", "type", "n", "openblas", "weft", "share");
    for (size_t i = 0; i < sizeof contests / sizeof *contests; i++)
        for (int word = 2; word < argc; word++)
            run(&contests[i], parse_size(argv[word]), effort);
    return EXIT_SUCCESS;
}
