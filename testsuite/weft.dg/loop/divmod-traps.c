/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A division traps in the iteration in which it did, and nowhere else. */
/* { dg-do run } */
/* { dg-require-effective-target x86_64 } */
/* { dg-variant "-O2 passes=divmod force" } */
#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>

#define KERNEL __attribute__((noipa)) static void

enum { COUNT = 40,
       FIRST = 25,
       NEVER = -1 };

static sigjmp_buf trap;
static volatile int reached;
int in[COUNT + 1], out[COUNT];

KERNEL reciprocal(int count, int d)
{
    for (int i = 0; i < count; i++) {
        reached = i;
        if (in[i] < 0)
            out[i] = in[i] / d; /* { dg-optimized "reciprocal" } */
    }
}

KERNEL counter(int count, int d)
{
    for (int i = 0; i < count; i++) {
        reached = i;
        if (in[i] < 0)
            out[i] = i % d; /* { dg-optimized "counter" } */
    }
}

/* The divisor is all that its guard tests. */
KERNEL uncounted(int count, int d)
{
    for (long i = 0; count > 0 && in[i] != 0; i++) {
        reached = (int)i;
        out[i] = (int)(i % (unsigned)d); /* { dg-optimized "counter" } */
    }
}

KERNEL ring(int count, int d)
{
    for (int i = 0, at = 0; i < count; i++) {
        reached = i;
        if (in[i] < 0)
            at = (at + 1) % d; /* { dg-optimized "only when the index wraps" } */
        out[i] = at;
    }
}

static void escape(int signal)
{
    siglongjmp(trap, signal);
}

static void expect_trap(int iteration, void (*kernel)(int, int), int count, int d)
{
    if (sigsetjmp(trap, 1) == 0) {
        kernel(count, d);
        reached = NEVER;
    }
    if (reached != iteration)
        abort();
}

int main(void)
{
    signal(SIGFPE, escape);
    for (int i = 0; i < COUNT; i++)
        in[i] = i < FIRST ? 5 : i == FIRST ? -5
                                           : INT_MIN;
    expect_trap(FIRST, reciprocal, COUNT, 0);
    expect_trap(NEVER, reciprocal, FIRST, 0);
    expect_trap(FIRST + 1, reciprocal, COUNT, -1);
    expect_trap(NEVER, reciprocal, FIRST + 1, -1);
    expect_trap(FIRST, counter, COUNT, 0);
    expect_trap(NEVER, counter, FIRST, 0);
    expect_trap(0, uncounted, COUNT, 0);
    expect_trap(NEVER, uncounted, 0, 0);
    expect_trap(FIRST, ring, COUNT, 0);
    expect_trap(NEVER, ring, FIRST, 0);
    return 0;
}
