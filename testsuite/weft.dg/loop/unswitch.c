/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unswitching in place of GCC's, and where it would be wrong or too large.  The reference
   is built without GCC's, which raises the flag in raises_a_flag. */
/* { dg-do run } */
/* { dg-weft "passes=unswitch replace" } */
/* { dg-variant "-g -fcompare-debug" } */
/* { dg-options "-O3 -fno-unswitch-loops -lm" } */
#include <fenv.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa))

KERNEL void on_if(int n, int *restrict a, const int *restrict b, int flags)
{
    for (int i = 0; i < n; i++)
        if (flags & 4) /* { dg-optimized "weft-unswitch: .*condition .*2 versions" } */
            a[i] += b[i];
        else
            a[i] ^= 5;
}

KERNEL void on_switch(int n, int *restrict a, const int *restrict b, int mode)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "loop vectorized" "" { target x86_64 } } */
        switch (mode) { /* { dg-optimized "weft-unswitch: .*switch .*4 versions" } */
        case -1:
        case 7:
            a[i] += b[i];
            break;
        case 1 ... 3:
            a[i] -= b[i];
            break;
        case 5:
            a[i] ^= b[i];
            break;
        default:
            a[i] = i;
        }
}

KERNEL void note(int value)
{
    printf("%d ", value);
}

/* One split settles both tests. */
KERNEL void same_test_twice(int n, int verbose)
{
    for (int i = 0; i < n; i++) {
        if (verbose > 1) /* { dg-optimized "weft-unswitch" } */
            note(i);
        for (int j = 0; j < i; j += 9)
            note(-j);
        if (verbose > 1) /* { dg-bogus "weft-unswitch" } */
            note(n);
    }
}

/* The test for an empty inner loop leaves the outer one. */
KERNEL void guard_of_inner_loop(int n, int m, int *a)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < m; j++) /* { dg-optimized "weft-unswitch" } */
            a[j] += i;
}

KERNEL void raises_a_flag(int n, int *a, double x, double y)
{
    for (int i = 0; i < n; i++)
        if (a[i] == 12345 && x < y) /* { dg-missed "weft-unswitch: .*floating-point exception" } */
            note(i);
}

KERNEL void set_only_when_needed(int n, const int *a, int given)
{
    int limit;
    if (given)
        limit = a[0];
    for (int i = 0; i < n; i++) {
        if (a[i] != 12345)
            continue;
        note(i);
        /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): main never gets here */
        if (limit > 3) /* { dg-missed "weft-unswitch: .*may not be set" } */
            note(n);
    }
}

#define TEN(s) s s s s s s s s s s

KERNEL void too_large(int n, unsigned *a, int flag)
{
    for (int i = 0; i < n; i++) {
        TEN(a[i] = a[i] * a[i] + (a[i] >> 3); a[i] ^= a[i] / 7;)
        if (flag) /* { dg-missed "weft-unswitch: .*raise max-unswitch-growth" } */
            note(i);
    }
}

int main(void)
{
    int a[19] = {0}, b[19];
    for (int i = 0; i < 19; i++)
        b[i] = i * i;
    for (int mode = -2; mode < 9; mode++) {
        int n = mode & 1 ? 19 : mode + 2;
        on_if(n, a, b, mode);
        on_switch(n, a, b, mode);
        same_test_twice(n, mode);
        guard_of_inner_loop(n, mode, a);
        too_large(n, (unsigned *)b, mode & 2);
        for (int i = 0; i < 19; i++)
            b[i] &= 255;
        for (int i = 0; i < 19; i++)
            note(a[i]);
    }
    set_only_when_needed(19, b, 0);
    raises_a_flag(19, b, __builtin_nan(""), 1);
    return fetestexcept(FE_INVALID);
}

/* { dg-final { scan-assembler-not {jmp\s+\*} { target x86_64 } } } */
/* { dg-final { scan-weft-dump {on switch \(mode_} } } */
