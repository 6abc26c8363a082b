/* SPDX-License-Identifier: GPL-3.0-or-later */
/* { dg-do run } */
/* { dg-options "-O2 -fno-inline-functions -fno-inline-functions-called-once -fno-early-inlining -fno-inline-small-functions" } */
/* { dg-weft "passes=clone" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <stdio.h>

enum { N = 64 };
int x[4 * N], y[4 * N];
volatile int unknown = 2;

void axpy(int n, int a, int step)
{
    for (int i = 0; i < n; i++)
        y[i * step] += a * x[i * step];
}

void forward(int n, int double_step)
{
    axpy(n, unknown, double_step / 2);
}

int unit(int base)
{
    return base + 1;
}

void choose(int n, int negate)
{
    for (int i = 0; i < n; i++)
        if (negate)
            y[i] -= x[i];
        else
            x[i] += y[i];
}

int triple(int value)
{
    return 3 * value;
}

void apply(int n, int (*f)(int))
{
    for (int i = 0; i < n; i++)
        y[i] = f(y[i]) % 1000;
}

__attribute__((weak)) void replaceable(int n, int step)
{
    for (int i = 0; i < n; i++)
        y[i * step]++;
}

int factorial(int n, int rounds)
{
    for (int i = 0; i < rounds; i++)
        y[i] += n;
    return n > 1 ? n * factorial(n - 1, rounds) + y[0] % 3 : 1;
}

/* The address brings no scope of the caller's into the copy. */
void stride_at(int n, const int *step)
{
    for (int i = 0; i < n; i++)
        y[i * *step] += printf("%.0s", (const char *)step);
}

void copy_at(int n, const int *step)
{
    for (int i = 0; i < n; i++)
        y[i * *step] += 1;
    stride_at(n, step);
}

__attribute__((noipa)) void calls(int n)
{
    static const int two = 2;
    copy_at(n, &two); /* { dg-optimized "copied 'copy_at' for step = &two" } */
    axpy(n, 7, 1); /* { dg-optimized "weft-clone: copied 'axpy' for step = 1, .* small stride" } */
    axpy(n, 9, 1); /* { dg-optimized "called the copy of 'axpy'" } */
    axpy(n, 7, unit(2)); /* { dg-optimized "copied 'axpy' for step = 3" } */
    axpy(4, 7, unknown); /* { dg-optimized "for n = 4, .* small trip count" } */
    axpy(n, 7, unknown); /* { dg-bogus "weft-clone" } */
    forward(n, 4); /* { dg-optimized "copied 'forward' for double_step = 4" } */
    choose(n, 1); /* { dg-optimized "for negate = 1, .* a flag" } */
    apply(n, triple); /* { dg-optimized "the function 'triple'" } */
    replaceable(n, 1); /* { dg-missed "'replaceable' may be replaced" } */
    y[1] += factorial(n / 16, 2); /* { dg-optimized "copied 'factorial' for rounds = 2" } */
}

int main(void)
{
    for (int i = 0; i < 4 * N; i++)
        x[i] = i % 9;
    calls(N);
    calls(0);
    for (int i = 0; i < 4 * N; i++)
        printf("%d\n", y[i]);
}

/* { dg-optimized "copied 'axpy' for step = 2" "" {} 0 } */
/* { dg-final { scan-tree-dump-not {= triple \(} optimized } } */
/* { dg-final { scan-tree-dump {axpy\.clone\.\d+ \(n_\d+\(D\), 9, 1\)} optimized } } */
