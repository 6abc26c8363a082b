/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Useless values, stores, branches and loops, and those that only look so. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-tree-dse -fno-tree-fre -fno-tree-sra -fno-tree-forwprop" } */
/* { dg-additional-options "-fno-tree-vrp" } */
/* { dg-weft "passes=dce replace" } */
/* { dg-variant "-g -fcompare-debug" } */
#include <stdio.h>
#include <stdlib.h>

#define KEEP __attribute__((noipa))

int shared;

KEEP static int show(int value)
{
    return printf("%d %d\n", value, shared);
}

/* Cooper, McKinley and Torczon, "Compiler-Based Code-Improvement Techniques": the first x. */
KEEP int useless(int a, int b, int c, int d, int e)
{
    /* NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores) */
    int x = a + b; /* { dg-optimized "weft-dce: removed a value" } */
    int y = b + c; /* { dg-bogus "weft-dce" } */
    int z = c + d;
    x = d + e; /* { dg-bogus "weft-dce" } */
    return x * y * z;
}

KEEP void idle_loop(int n)
{
    int table[8];
    unsigned sum = 0;
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-dce: removed a branch" } */
        sum = sum * 7654321 + i;
        table[i & 7] = (int)sum; /* { dg-optimized "weft-dce: removed a store" } */
    }
}
/* { dg-final { scan-assembler-not "7654321" } } */

struct link {
    struct link *next;
};

KEEP void maybe_endless(struct link *p)
{
    while (p) /* { dg-missed "weft-dce: the loop computes nothing, but it might never end" } */
        p = p->next; /* { dg-bogus "removed" } */
}

KEEP int control(int a)
{
    int chosen = 1;
    if (a > 3) /* { dg-bogus "weft-dce" } */
        chosen = show(a);
    return chosen;
}

KEEP void overwritten(int c, float *other)
{
    shared = 1; /* { dg-optimized "weft-dce: removed a store" } */
    *other = 0;
    if (c)
        shared = 2;
    else
        shared = c + 3;
}

KEEP int seen(int c, const int *p)
{
    shared = 4; /* { dg-bogus "removed a store" } */
    int value = *p;
    shared = 5; /* { dg-bogus "removed a store" } */
    show(value);
    shared = 6; /* { dg-bogus "removed a store" } */
    if (c)
        shared = 7;
    return value;
}

/* The second store overwrites the first only if it is in the same iteration. */
KEEP int next_iteration(int n)
{
    int cells[4] = {0};
    for (int i = 0;; i++) {
        cells[i & 3] = i;
        if (i == n)
            break;
        cells[i & 3] = 50 + i; /* { dg-bogus "removed a store" } */
    }
    return cells[(n + 3) & 3];
}

KEEP int allocations(size_t size)
{
    char *unused = malloc(size); /* { dg-optimized "weft-dce: removed an allocation" } */
    free(unused); /* { dg-optimized "weft-dce: removed an allocation" } */
    int *used = calloc(size, sizeof *used); /* { dg-bogus "weft-dce" } */
    int first = used ? used[size - 1] : 0;
    free(used); /* { dg-bogus "weft-dce" } */
    return first;
}

KEEP void observable(volatile int *device)
{
    int ignored = *device; /* { dg-bogus "weft-dce" } */
    *device = 1; /* { dg-bogus "weft-dce" } */
    *device = 2;
    int length = show(2); /* { dg-optimized "weft-dce: dropped the unused result" } */
    (void)ignored, (void)length;
}

int main(void)
{
    float other;
    struct link last = {NULL}, first = {&last};
    idle_loop(100);
    maybe_endless(&first);
    observable(&shared);
    for (int i = 0; i < 6; i += 5) {
        overwritten(i, &other);
        show(useless(1, 2, 3, 4, i) + control(i));
        show(seen(i, &shared));
        show(next_iteration(i) + allocations(i + 1));
    }
    return 0;
}
