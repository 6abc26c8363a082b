/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Range tests, each tried on all values near its bounds. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-jump-tables -fno-bit-tests" } */
/* { dg-weft "passes=reassoc replace" } */
/* { dg-variant "--param=logical-op-non-short-circuit=0 force -g -fcompare-debug" } */
#include <limits.h>
#include <stdio.h>

#define KEEP __attribute__((noipa))

static int calls;

KEEP void count(void)
{
    calls++;
}

KEEP int neighbours(int c)
{
    return (c == 'a') | (c == 'c') | (c == 'b'); /* { dg-optimized "merged 3 tests of c" } */
}
/* { dg-final { scan-tree-dump {\+ 4294967199;} "optimized" } } */

KEEP int letter(int c)
{
    if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) /* { dg-optimized "merged" } */
        count();
    return calls;
}

KEEP int yields(int c)
{
    return c == 4 || c == 6 || c == 5 || c == 3; /* { dg-optimized "merged" } */
}

KEEP int scattered(int c)
{
    return (c != 9) & (c != 32) & (c != 12) & (c != 47) & (c != 19); /* { dg-optimized "merged 5" } */
}

KEEP int narrow(int wide)
{
    signed char c = (signed char)wide;
    return (c == -1) | (wide == 70) | (c == 1) | (c == 0); /* { dg-optimized "merged 3" } */
}

KEEP int ends(int c)
{
    return (c == INT_MAX) | (c < INT_MIN + 2) | (c == INT_MAX - 1); /* { dg-optimized "merged" } */
}

KEEP int interrupted(int c)
{
    if (c == 1 || (count(), c == 2)) /* { dg-bogus "merged" } */
        return -calls;
    return calls;
}

int main(void)
{
    int (*const tests[])(int) = {neighbours, letter, yields, scattered, narrow, ends, interrupted};
    for (unsigned test = 0; test < sizeof tests / sizeof *tests; test++) {
        unsigned hash = 0;
        for (unsigned i = -300U; i != 300; i++) {
            hash = hash * 31 + tests[test]((int)i);
            hash = hash * 31 + tests[test]((int)(i + INT_MAX));
        }
        printf("%u\n", hash);
    }
}
