/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A buffer on the heap is freed, and if there is none to be had the original code runs.  errno
   stays as it was, which the trial checks. */
/* { dg-do trial } */
/* { dg-weft "passes=distribute,interchange force max-heap-size=1" } */
/* { dg-additional-options "-Wl,--wrap=malloc,--wrap=free" } */
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>

#include "trial.h"

void *__real_malloc(size_t size);
void __real_free(void *memory);

static volatile bool out_of_memory;
static volatile int outstanding;

void *__wrap_malloc(size_t size)
{
    void *memory = out_of_memory ? NULL : __real_malloc(size);
    outstanding += memory != NULL;
    errno = ENOMEM;
    return memory;
}

void __wrap_free(void *memory)
{
    __real_free(memory);
    outstanding--;
}

void means(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++) { /* { dg-optimized "weft-distribute" } */
        double s = 0;
        for (int i = 0; i < n; i++)
            s += a[i][j];
        y[j] = s / 3;
    }
}

int main(void)
{
    TRY(means, "double m const nm");
    TRY_AT(means, "double m const nm", NEW_VERSION, 2, 130000);
    TRY_AT(means, "double m const nm", ORIGINAL, 2, 132000);
    out_of_memory = true;
    TRY_ORIGINAL(means, "double m const nm");
    return outstanding;
}
