/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -fno-optimize-sibling-calls -fno-inline -fPIC" } */
/* { dg-weft "passes=tail-recursion force" } */
/* { dg-bogus "into a loop" "" { target *-*-* } 0 } */
#include <stdarg.h>
#include <stdio.h>

#define KEEP static __attribute__((noipa))

int interposable(int n)
{
    return n ? interposable(n - 1) + n : 0; /* { dg-missed "another definition may replace" } */
}

KEEP int escapes(const int *outer, int n)
{
    int own = n;
    if (n == 0)
        return *outer;
    return escapes(&own, n - 1); /* { dg-missed "may use the address of own" } */
}

KEEP int parameter_escapes(const int *outer, int n)
{
    return n ? parameter_escapes(&n, n - 1) : *outer; /* { dg-missed "address of a parameter" } */
}

KEEP double reals(int n)
{
    return n ? 1.0 / n + reals(n - 1) : 0; /* { dg-missed "-fassociative-math" } */
}

static int counter;

KEEP int reads_after(int n)
{
    if (n == 0)
        return 0;
    counter++;
    int rest = reads_after(n - 1); /* { dg-missed "cannot be done before" } */
    return rest + counter;
}

KEEP int halves(int n)
{
    return n ? halves(n - 1) / 2 + n : 0; /* { dg-missed "no accumulator" } */
}

KEEP unsigned mixed(unsigned n)
{
    return n ? (mixed(n - 1) + n) ^ 5 : 0; /* { dg-missed "no accumulator" } */
}

KEEP int truncates(int n)
{
    return n ? (signed char)truncates(n - 1) + 100 : 0; /* { dg-missed "no accumulator" } */
}

KEEP unsigned squares(int n)
{
    if (n == 0)
        return 3;
    unsigned rest = squares(n - 1); /* { dg-missed "used twice" } */
    return rest * rest;
}

KEEP int variadic(int n, ...)
{
    va_list rest;
    va_start(rest, n);
    int next = va_arg(rest, int);
    va_end(rest);
    return n ? variadic(n - 1, next + 1) : next; /* { dg-missed "variable arguments" } */
}

__attribute__((optimize("trapv"))) KEEP int traps(int n)
{
    return n ? traps(n - 1) + n : 0; /* { dg-missed "no accumulator" "" { target gcc12 } } */
}

int main(void)
{
    int zero = 0;
    printf("%d %d %d\n", interposable(4), escapes(&zero, 3), parameter_escapes(&zero, 3));
    printf("%a %d %d %u\n", reals(99), reads_after(5), halves(9), mixed(9));
    printf("%d %u %d %d\n", truncates(9), squares(3), variadic(3, 4), traps(4));
}
