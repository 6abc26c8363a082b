/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The body behind a weak alias or an ifunc need not be the one that runs. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-additional-sources "inputs/overriders.c" } */
/* { dg-variant "passes=program force" } */
#include <stdio.h>

static void add_by_default(int n, int *a, int step)
{
    for (int i = 0; i < n; i++)
        a[(long)i * step] += 1;
}

static int step_by_default(void)
{
    return 1;
}

static void column_by_default(int n, int m, int *a, int j)
{
    for (int i = 0; i < n; i++)
        a[i * m + j] *= 2;
}

void add(int n, int *a, int step) __attribute__((weak, alias("add_by_default")));
int usual_step(void) __attribute__((weak, alias("step_by_default")));
void column(int n, int m, int *a, int j) __attribute__((weak, alias("column_by_default")));

typedef int operation(int);

static int twice(int x)
{
    return 2 * x;
}

static void *find_twice(void)
{
    return (void *)twice;
}

/* A call of it runs the function that this returns, and not this. */
static void *resolve(void)
{
    return (void *)find_twice;
}

void *find_operation(void) __attribute__((ifunc("resolve")));

__attribute__((noinline)) void apply(int n, int *a, int step, operation *f)
{
    for (int i = 0; i < n; i++)
        a[(long)i * step] = f(a[(long)i * step]);
}

__attribute__((noinline)) void triple(int n, int *a, int step)
{
    for (int i = 0; i < n; i++)
        a[(long)i * step] *= 3;
}

__attribute__((noipa)) void run(int n, int *a)
{
    add(n, a, 1);
    triple(n, a, usual_step());
    apply(n, a, 1, (operation *)find_operation());
    for (int j = 0; j < n; j++)
        column(n, n, a, j);
}

int main(void)
{
    int a[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    run(3, a);
    for (int i = 0; i < 9; i++)
        printf("%d\n", a[i]);
}
