/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every recursive call here goes, though GCC's own passes for that are off. */
/* { dg-do run } */
/* { dg-options "-O2 -fno-optimize-sibling-calls -fno-inline" } */
/* { dg-weft "passes=tail-recursion replace" } */
/* { dg-variant "-g" } */
#include <limits.h>
#include <stdio.h>

#define KEEP __attribute__((noipa))

struct list {
    int head;
    struct list *tail;
};

/* McCarthy's example: figure 16 of Cooper, McKinley and Torczon. */
KEEP long r_mccarthy(long n, long s)
{
    return n == 0 ? s : r_mccarthy(n - 1, n * s); /* { dg-optimized "into a loop" } */
}

/* Their figure 17.  The load follows the call, which writes nothing. */
KEEP int r_sum(const struct list *l)
{
    if (!l)
        return 0;
    int rest = r_sum(l->tail); /* { dg-optimized "with an accumulator" } */
    return l->head + rest;
}

KEEP int r_swap(int a, int b)
{
    return b ? r_swap(b, a % b) : a; /* { dg-optimized "into a loop" } */
}

KEEP int r_affine(int n)
{
    if (n == 0)
        return 7;
    if (n & 1)
        return n - 2 * r_affine(n - 1); /* { dg-optimized "accumulator" } */
    return (r_affine(n - 1) - n) * 3; /* { dg-optimized "accumulator" } */
}

/* More ways round than a new PHI has room for. */
#define WAY(k) \
    case k:    \
        return r_ways(n - 1, s * (k) + 1) + (k)

KEEP unsigned r_ways(unsigned n, unsigned s)
{
    switch (n) {
        WAY(1);
        WAY(2);
        WAY(3);
        WAY(4);
        WAY(5);
        WAY(6);
        WAY(7);
        WAY(8);
    default:
        return s;
    }
}

KEEP signed char r_narrow(int n)
{
    return n ? (signed char)(r_narrow(n - 1) * 5 + n) : 1; /* { dg-optimized "accumulator" } */
}

KEEP int r_greatest(const int *a, int n)
{
    if (n == 1)
        return *a;
    int first = *a, rest = r_greatest(a + 1, n - 1); /* { dg-optimized "accumulator" } */
    return first > rest ? first : rest;
}

KEEP long r_least(const int *a, int n)
{
    if (n == 1)
        return *a;
    long first = *a, rest = r_least(a + 1, n - 1); /* { dg-optimized "accumulator" } */
    return first < rest ? first : rest;
}

KEEP int r_common(const int *a, int n)
{
    return n ? *a & r_common(a + 1, n - 1) : -2; /* { dg-optimized "accumulator" } */
}

__attribute__((optimize("fast-math"))) KEEP double r_power(double x, int n)
{
    return n ? x * r_power(x, n - 1) : 1; /* { dg-optimized "accumulator" } */
}

KEEP unsigned r_gray(unsigned n)
{
    return n ? n ^ r_gray(n >> 1) : 0; /* { dg-optimized "accumulator" } */
}

KEEP const char *r_skip(const char *text, int n)
{
    return n ? r_skip(text, n - 1) + 2 : text; /* { dg-optimized "accumulator" } */
}

struct pair {
    long a, b, c;
};

KEEP struct pair r_whole(struct pair p, int n)
{
    if (n == 0)
        return p;
    p.a += p.b;
    return r_whole(p, n - 1); /* { dg-optimized "into a loop" } */
}

/* The pointers change places, so they no longer point to different things. */
KEEP int r_exchange(int *restrict a, int *restrict b, int n)
{
    if (n == 0)
        return *a;
    *a += *b;
    return r_exchange(b, a, n - 1); /* { dg-optimized "into a loop" } */
}

/* The buffer is out of scope at the call. */
KEEP void r_print(int n)
{
    {
        char text[16];
        snprintf(text, sizeof text, "%d", n);
        puts(text);
    }
    if (n)
        r_print(n / 2); /* { dg-optimized "into a loop" } */
}

int main(void)
{
    /* Summed from the left, these overflow. */
    struct list c = {-INT_MAX, NULL}, b = {INT_MAX, &c}, a = {INT_MAX, &b};
    int numbers[] = {-7, -3, -13, -5}, x = 1, y = 1;
    printf("%ld %d %d\n", r_mccarthy(10, 1), r_sum(&a), r_swap(84, 36));
    for (int n = 0; n < 9; n++)
        printf("%d %d %u\n", r_affine(n), r_narrow(n), r_gray(n * 77));
    printf("%d %ld %d\n", r_greatest(numbers, 4), r_least(numbers, 4), r_common(numbers, 4));
    printf("%s %ld\n", r_skip("abcdefgh", 3), r_whole((struct pair){1, 2, 3}, 5).a);
    printf("%d %u\n", r_exchange(&x, &y, 20), r_ways(8, 3));
    printf("%g\n", r_power(1.5, 4));
    r_print(9);
    return r_sum(&a) != INT_MAX;
}

/* { dg-final { scan-tree-dump-times {= r_mccarthy \(} 1 "optimized" } } */
/* { dg-final { scan-tree-dump-times {= r_affine \(} 1 "optimized" } } */
/* { dg-final { scan-tree-dump-times {= r_sum \(} 2 "optimized" } } */
/* { dg-final { scan-tree-dump-times {= r_ways \(} 1 "optimized" } } */
