/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What licm moves before a loop, and what it must not. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-weft "passes=invert,licm replace" } */
/* { dg-variant "-g -fcompare-debug solver=elimination" } */
#include <limits.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#define KERNEL __attribute__((noipa))

KERNEL void expressions(int n, int *restrict a, const int *p, int x, int y)
{
    for (int i = 0; i < n; i++) {
        a[i] += x / y; /* { dg-optimized "weft-licm: moved an invariant expression" } */
        a[i] ^= *p; /* { dg-optimized "weft-licm: moved the load of \\*p" } */
        a[i] += __builtin_ctz(y); /* { dg-optimized "weft-licm: moved the call of" } */
    }
}

KERNEL int pure_call(const char *text)
{
    int sum = 0;
    for (size_t i = 0; i < strlen(text); i++) /* { dg-optimized "weft-licm: moved the call of strlen" } */
        sum += text[i];
    return sum;
}

/* X * Y may overflow where it was not computed. */
KERNEL int speculated(int n, const int *a, int x, int y)
{
    int sum = 0;
    for (int i = 0; i < n; i++)
        if (a[i] & 1)
            sum ^= x * y; /* { dg-optimized "weft-licm: .*speculatively" } */
    return sum;
}

/* { dg-final { scan-weft-dump {\(unsigned int\) x_\d+} } } */

KERNEL void guarded(int n, int *a, int x, int y)
{
    for (int i = 0; i < n; i++)
        if (y != 0)
            a[i] += x % y; /* { dg-optimized "weft-licm: .*with the test that guards it" } */
}

KERNEL void whole_if(int n, int *a, int x, int y)
{
    for (int i = 0; i < n; i++) {
        int t = x;
        if (y > 0) /* { dg-optimized "weft-licm: moved an invariant if" } */
            t = x / y;
        else if (x > 0)
            t = y % x;
        a[i] += t;
    }
}

KERNEL void whole_switch(int n, int *restrict a, const int *p, int x, int mode)
{
    for (int i = 0; i < n; i++) {
        int t = 1;
        switch (mode) { /* { dg-optimized "weft-licm: moved an invariant switch" } */
        case 1:
            t = *p;
            break;
        case 2:
            t = 99 / x;
            break;
        case 5:
            t = x * x;
        }
        a[i] += t;
    }
}

KERNEL void whole_loops(int n, int m, int *restrict a, const int *b, unsigned x)
{
    for (int i = 0; i < n; i++) {
        int total = 0, digits = 0;
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-licm: moved an invariant inner loop" } */
            total += b[j];
        unsigned rest = x;
        do
            digits++;
        while (rest /= 10); /* { dg-optimized "weft-licm: moved an invariant inner loop" } */
        a[i] += total * digits;
    }
}

KERNEL void loop_with_two_exits(int n, int *restrict a, const int *b)
{
    for (int i = 0; i < n; i++) {
        int j = 0;
        while (b[j] != 4 && j++ < 3) /* { dg-optimized "weft-licm: moved an invariant inner loop" } */
            continue;
        a[i] += j;
    }
}

KERNEL void hidden(int n, int *a, unsigned u, unsigned v)
{
    for (int i = 0; i < n; i++) {
        a[i] ^= (u + v) * (u + v); /* { dg-optimized "weft-licm: .*although its operands vary" } */
        u += a[i];
        v -= a[i];
    }
}

/* { dg-final { scan-weft-dump "invariant by the partition alone" } } */

KERNEL void may_trap(int n, int *a, int x, int y, const short *p)
{
    for (int i = 0; i < n; i++)
        if (a[i] & 64) {
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): main never gets here */
            a[i] = x / y; /* { dg-missed "weft-licm: .*may not be reached, and may trap" } */
            a[i] += *p; /* { dg-missed "weft-licm: left the load of \\*p.*may trap" } */
        }
}

KERNEL void may_alias(int n, int *a, const int *p)
{
    for (int i = 0; i < n; i++)
        a[i] += *p; /* { dg-missed "weft-licm: left the load of \\*p.*may change what it reads" } */
}

static jmp_buf escape;

KERNEL void insist(int value)
{
    if (!value)
        longjmp(escape, 1);
}

KERNEL void after_call(int n, int *a, int x, int y)
{
    for (int i = 0; i < n; i++) {
        insist(y);
        a[i] += x / y; /* { dg-missed "weft-licm: .*may trap" } */
    }
}

/* With an odd X, the inner loop never ends. */
KERNEL void may_not_end(int n, int *a, unsigned x)
{
    for (int i = 0; i < n; i++)
        if (a[i] & 64) {
            unsigned t = x, steps = 0;
            do
                steps = steps * 3 + 1;
            while ((t -= 2) != 0); /* { dg-missed "weft-licm: .*inner loop.*not end" } */
            a[i] = steps;
        }
}

/* The store is beside the last element that is read, and among the others. */
KERNEL void changes_what_inner_loop_reads(int n, int *a, int *end)
{
    for (int i = 0; i < n; i++) {
        int *p = a, total = *p;
        do
            total += *++p;
        while (p != end); /* { dg-bogus "moved an invariant inner loop" } */
        p[-1] = total & 255;
    }
}

int main(void)
{
    static int a[9], b[9] = {3, 1, 4, 1, 5}, zeros[9];
    expressions(0, NULL, NULL, 1, 0);
    whole_loops(0, 5, NULL, NULL, 0);
    may_trap(9, zeros, 1, 0, NULL);
    may_not_end(9, zeros, 1);
    if (!setjmp(escape))
        after_call(9, a, 1, 0);
    for (int k = 0; k < 9; k++) {
        expressions(k, a, b + k, 50, k + 1);
        guarded(9, a, 17, k % 3);
        whole_if(9, a, k % 2, k % 3);
        whole_switch(9, a, k == 1 ? b : NULL, k & 2, k);
        whole_loops(9, k, a, k ? b : NULL, k * k);
        loop_with_two_exits(9, a, b + k / 2);
        hidden(9, a, k, 3);
        may_alias(9, a, a + k);
        changes_what_inner_loop_reads(k, b, b + 4);
        printf("%d %d\n", pure_call(&"invariant"[k]), speculated(9, zeros, INT_MAX, k));
        for (int i = 0; i < 9; i++)
            printf("%d ", a[i] &= 1023);
    }
}
