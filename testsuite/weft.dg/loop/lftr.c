/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-vectorize -fno-tree-loop-ivcanon" } */
/* { dg-weft "passes=lftr" } */
/* { dg-variant "-fno-ivopts -g -fcompare-debug" } */
#include <setjmp.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa)) static long

enum { ROOM = 64 };

static int data[ROOM];
static jmp_buf escape;

KERNEL walk(int *p, int n)
{
    for (int gone = 0; gone < n; gone++) /* { dg-optimized "removed gone; the loop tests p " } */
        *p++ += 3;
    return 0;
}

/* The count has 64 bits, but the pointer would overflow before it came round. */
KERNEL walk_back(const int *p, unsigned long n)
{
    long sum = 0;
    for (unsigned long gone = n; gone != 0; gone--) /* { dg-optimized "removed gone" } */
        sum = sum * 3 + *--p;
    return sum;
}

/* An odd step visits every value before it repeats, so the end may lie past the top. */
KERNEL odd_step(unsigned j, unsigned n)
{
    unsigned long sum = 0;
    for (unsigned gone = 0; gone < n; gone++, j += 0x40000001) /* { dg-optimized "tests j " } */
        sum = sum * 5 + j;
    return (long)sum;
}

KERNEL even_step(unsigned j, unsigned n)
{
    unsigned long sum = 0;
    for (unsigned i = 0; i < n; i++, j += 0x40000000) /* { dg-missed "might wrap around" } */
        sum = sum * 5 + j;
    return (long)sum;
}

KERNEL two_exits(const int *p, int n)
{
    for (int gone = 0; gone < n; gone++, p++) /* { dg-optimized "removed gone" } */
        if (*p == 20)
            return p[1];
    return -1;
}

/* Here N may be far above the iterations that do run. */
KERNEL ends_early(const int *p, unsigned long n)
{
    for (unsigned long i = 0; i < n; i++, p++) /* { dg-missed "might wrap around" } */
        if (*p == 20)
            return p[1];
    return -1;
}

__attribute__((noipa)) static void visit(int value)
{
    if (value == 20)
        longjmp(escape, 1);
}

KERNEL ends_in_call(const int *p, unsigned long n)
{
    for (unsigned long i = 0; i < n; i++) /* { dg-missed "might wrap around" } */
        visit(*p++);
    return -1;
}

KERNEL step_may_be_zero(int *p, int n, long step)
{
    for (int i = 0; i < n; i++, p += step) /* { dg-missed "with a constant step" } */
        *p = *p * 3 % 1000;
    return 0;
}

KERNEL counter_is_used(int *p, int n)
{
    for (int i = 0; i < n; i++) /* { dg-bogus "lftr" } */
        *p++ ^= i;
    return 0;
}

int main(void)
{
    const unsigned long comes_round = (-1UL >> 2) + 3;
    for (int i = 0; i < ROOM; i++)
        data[i] = i;
    printf("%ld\n", ends_early(data, comes_round));
    if (setjmp(escape) == 0)
        printf("%ld\n", ends_in_call(data, comes_round));
    for (int n = 0; n < 30; n++) {
        printf("%ld %ld %ld", odd_step(-7, n), even_step(1, n), two_exits(data, n));
        walk(data, n - 1);
        step_may_be_zero(data, n, n % 2);
        counter_is_used(data, n);
        printf(" %ld\n", walk_back(data + n, n));
    }
    return 0;
}

/* { dg-final { scan-weft-dump {gone_\d+: basic induction variable} } } */
/* { dg-final { scan-weft-dump {sum_\d+: recurrence} } } */
/* { dg-final { scan-tree-dump-not {gone_\d+ = PHI} weft-lftr } } */
