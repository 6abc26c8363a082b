/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What is pipelined without `force`, what the kernel looks like, and each reason to refuse. */
/* { dg-options "-O2 -fno-tree-vectorize" } */
/* { dg-additional-options "-mcpu=cortex-a53" { target aarch64 } } */
/* { dg-weft "passes=modulo max-pipelined-size=30" } */

void square(long n, double *restrict y, const double *restrict x)
{
    for (long i = 0; i < n; i++) /* { dg-optimized {interval of [1-4], .* unrolled by \d+$} } */
        y[i] = x[i] * x[i] - 1;
}

/* The one subtraction is now in the prologue or the epilogue too, and in each copy of the kernel. */
/* { dg-final { scan-assembler {(?:(?:subsd|fsub)\s[^:]*){3}\s(?:jne|bne|cbnz)} } } */
/* { dg-final { scan-weft-dump {cycle  stage  number  instruction\n +0 +\d} } } */
/* { dg-final { scan-weft-dump {resource bound \d+, recurrence bound \d+} } } */

double recurrence(long n, double x)
{
    for (long i = 0; i < n; i++) /* { dg-missed "waits \[0-9\]+ cycles for the one before" } */
        x = 1 / (x * x + 3) / x;
    return x;
}

void scatter(long n, long *y, const long *where)
{
    for (long i = 0; i < n; i++) /* { dg-missed "restrict on the pointers" } */
        y[where[i] * where[i] / 7] = i;
}

long uncounted(const long *p)
{
    long product = 1;
    while (*p) /* { dg-missed "counter of constant step" } */
        product *= *p++;
    return product;
}

void observed(long n, volatile double *y, const double *x)
{
    for (long i = 0; i < n; i++) /* { dg-missed "a volatile access" } */
        y[i] = x[i] * x[i];
}

void calling(long n, double *y, double (*f)(double))
{
    for (long i = 0; i < n; i++) /* { dg-missed "it has a call" } */
        y[i] = f(y[i]);
}

void branching(long n, double *y)
{
    for (long i = 0; i < n; i++) /* { dg-missed "it has branches" "" { target *-*-* } 0 } */
        if (y[i] > 0)
            y[i] *= 2;
}

void large(long n, double *y)
{
    for (long i = 0; i < n; i++) { /* { dg-missed "more than max-pipelined-size" } */
#pragma GCC unroll 20
        for (int k = 0; k < 20; k++)
            y[i] = y[i] * y[i] + 1;
    }
}
