/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What promote may and may not do to memory: no new store, no load that could trap, and no change to
   what an overlap or a wrapping index does. */
/* { dg-do run } */
/* { dg-weft "passes=promote force" } */
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "inputs/guarded.h"

enum { PAGE = 4096,
       LENGTH = 100 };

struct tally {
    int seen, hits, last;
};

struct sink {
    unsigned char *buffer;
    unsigned position;
    struct tally *tally;
};

KERNEL void sum(int *total, const int *a, int n)
{
    for (int i = 0; i < n; i++) /* { dg-optimized {kept '\*total' in a register} } */
        *total += a[i];
}

KERNEL void count_above(struct tally *t, const int *a, int limit, int n)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "kept 't->hits', 't->last' in registers" } */
        if (a[i] > limit) {
            t->hits++;
            t->last = i;
        }
}

KERNEL void count_both(struct tally *t, int *a, int limit, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "kept 't->seen', 't->hits' in registers" } */
        t->seen++;
        if (a[i]++ > limit)
            t->hits++;
    }
}

KERNEL void append(struct sink *s, int n)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-promote" } */
        s->buffer[s->position++] = i;
}

/* The first store may be what makes the pointer valid. */
KERNEL void repairs_pointer(struct sink *s, struct tally **slot, struct tally *good, int n)
{
    for (int i = 0; i < n; i++) {
        slot[i] = good;
        s->tally->seen++;
        ((int *)good)[i & 1 ? 1 : 2] = i;
    }
}

/* A store of another type reuses the memory, and the later one must stay the later. */
KERNEL void changes_type(int *last, float *f, const int *a, int n)
{
    for (int i = 0; i < n; i++) {
        *last = a[i];
        f[i] = 1.5F;
    }
}

KERNEL void scatters(struct sink *s, const int *where, int n)
{
    for (int i = 0; i < n; i++)
        s->buffer[where[i]] = 1; /* { dg-missed "'s->buffer' stays in memory: this may change it" } */
}

KERNEL void copies_string(struct sink *s, const char *text)
{
    while (*text) /* { dg-missed "the number of iterations is not known" } */
        s->buffer[s->position++] = *text++;
}

KERNEL void signals(volatile int *flag, int *total, int *a, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-bogus "weft-promote" } */
        *total += a[i];
        *flag = i;
    }
}

static unsigned char *map(size_t bytes)
{
    void *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        abort();
    return start;
}

static void try_protected_memory(void)
{
    unsigned char *pages = map(2 * PAGE);
    int *a = memory.ints;
    memset(a, 0, LENGTH * sizeof *a);
    struct tally *volatile none = NULL;
    __asm__(""
            : "+m"(none));
    count_above(none, a, 0, LENGTH);
    sum(NULL, a, 0);
    mprotect(pages + PAGE, PAGE, PROT_READ);
    count_above((struct tally *)(pages + PAGE), a, 0, LENGTH);
    count_both((struct tally *)(pages + PAGE - sizeof(int)), a, 9, LENGTH);
    mprotect(pages + PAGE, PAGE, PROT_NONE);
    count_both((struct tally *)(pages + PAGE - sizeof(int)), a, 9, LENGTH);
    printf("%d\n", *(int *)(pages + PAGE - sizeof(int)));
}

static void try_overlaps(void)
{
    int *a = memory.ints + 8;
    for (int at = -4; at < LENGTH + 2; at++) {
        reset_memory();
        for (int i = -8; i < LENGTH + 8; i++)
            a[i] &= 31;
        sum(a + at, a, LENGTH);
        count_above((struct tally *)(a + at), a, 10, LENGTH);
        count_both((struct tally *)(a + at), a, 10, LENGTH);
        changes_type(a + at, (float *)a, a + 500, LENGTH);
        note_memory();
    }
    report("overlaps");
}

static void try_wrapping(void)
{
    unsigned char *huge = map((size_t)1 << 32);
    struct sink s = {huge, -20U, NULL};
    append(&s, 50);
    printf("%u %d %d\n", s.position, huge[-1U], huge[7]);
}

static void on_fault(int number)
{
    siglongjmp(*(sigjmp_buf *)memory.bytes, number);
}

/* Equal results would not tell if the guard always failed.  A fault half-way shows the position. */
static void expect_register(void)
{
    static struct sink s;
    s.buffer = map(2 * PAGE) + PAGE - LENGTH / 2;
    mprotect(s.buffer + LENGTH / 2, PAGE, PROT_NONE);
    (void)signal(SIGSEGV, on_fault);
    if (sigsetjmp(*(sigjmp_buf *)memory.bytes, 1) == 0)
        append(&s, LENGTH);
    bool has_weft = !getenv("TRIAL_WITHOUT_WITNESS");
    if (has_weft && s.position != 0)
        abort();
}

int main(void)
{
    struct tally good = {0};
    struct sink s = {0};
    try_protected_memory();
    try_overlaps();
    try_wrapping();
    repairs_pointer(&s, &s.tally, &good, 1);
    printf("%d\n", good.seen);
    expect_register();
}
