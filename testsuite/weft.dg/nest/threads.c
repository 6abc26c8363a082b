/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Buffers belong to one call, and take a bounded part of the stack: threads with small stacks run
   one packed nest at once, at a size whose arrays are far larger. */
/* { dg-do trial } */
/* { dg-weft "passes=pack,tile,jam,interchange force" } */
/* { dg-additional-options "-pthread -Wstack-usage=49152 -fstack-clash-protection" } */
/* { dg-variant "max-stack-size=0 -Wstack-usage=8192" } */
/* { dg-variant "tile-size=4096" } */
#include <pthread.h>

#include "trial.h"

enum { N = 211,
       THREADS = 4,
       STACK_BYTES = 128 << 10 };

static struct work {
    double c[N][N], a[N][N], b[N][N];
} works[THREADS];

__attribute__((noipa)) void product(int n, double c[n][n], double a[n][n], double b[n][n])
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-pack" } */
        for (int j = 0; j < n; j++)
            for (int k = 0; k < n; k++)
                c[i][j] += a[i][k] * b[j][k];
}

static void *run(void *argument)
{
    struct work *work = argument;
    product(N, work->c, work->a, work->b);
    return NULL;
}

/* Starts all the threads before it waits for any. */
static int run_from(int first, const pthread_attr_t *attributes)
{
    pthread_t thread;
    return first < THREADS && (pthread_create(&thread, attributes, run, &works[first]) ||
                               run_from(first + 1, attributes) || pthread_join(thread, NULL));
}

int main(void)
{
    pthread_attr_t attributes;
    fill_doubles((double *)works, THREADS * 3 * N * N);
    watch_versions();
    if (pthread_attr_init(&attributes) || pthread_attr_setstacksize(&attributes, STACK_BYTES) || run_from(0, &attributes))
        return 1;
    expect_version("product", NEW_VERSION);
    print_doubles("works", (double *)works, THREADS * 3 * N * N);
}
