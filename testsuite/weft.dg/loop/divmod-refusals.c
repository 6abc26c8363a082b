/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What divmod leaves alone by default, and how self-dependence decides what it does. */
/* { dg-require-effective-target x86_64 } */
/* { dg-options "-O3 -march=znver3" } */
/* { dg-weft "passes=divmod" } */

void print(int value);

void varying(int count, int *a, const int *b)
{
    for (int i = 0; i < count; i++)
        a[i] /= b[i] + 1; /* { dg-missed "the divisor changes in the loop" } */
}

void aliased(int count, int *a, const int *d)
{
    for (int i = 0; i < count; i++)
        a[i] /= *d; /* { dg-missed "copy it to a local variable" } */
}

void calls(int count, int n)
{
    for (int i = 0; i < count; i++)
        print(i % n); /* { dg-missed "remainder by n: the loop calls a function" } */
}

void uncounted(int *a, int d)
{
    for (; *a; a++)
        *a /= d; /* { dg-missed "the number of iterations is unknown" } */
}

void few(unsigned count, int *a, int d)
{
#pragma GCC unroll 1
    for (unsigned i = 0; i < count % 8; i++)
        a[i] /= d; /* { dg-missed "too few iterations" } */
}

void seldom(int count, int *a, int d)
{
    for (int i = 0; i < count; i++)
        if (__builtin_expect(a[i] < 0, 0))
            a[i] /= d; /* { dg-missed "few iterations reach it" } */
}

void unset(int count, int *a, int is_scaled, const int *scale)
{
    int d;
    if (is_scaled)
        d = *scale;
    for (int i = 0; i < count; i++)
        if (a[i] > 0) /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign) */
            a[i] /= d; /* { dg-missed "may be uninitialized" } */
}

void small_constant(int count, int *a)
{
    for (int i = 0; i < count; i++)
        a[i] = i % 10 + a[i] / 1000; /* { dg-bogus "divmod" } */
}

unsigned chain(int count, const unsigned *a, unsigned p)
{
    unsigned hash = 0;
    for (int i = 0; i < count; i++)
        hash = (hash * 31 + a[i]) % p; /* { dg-missed "waits for the last one's result" } */
    return hash;
}

__attribute__((target("tune=core2"))) unsigned long slow_divider(int count, const unsigned *a,
                                                                 unsigned long p)
{
    unsigned long hash = 0;
    for (int i = 0; i < count; i++)
        hash = (hash * 31 + a[i]) % p; /* { dg-optimized "reciprocal" } */
    return hash;
}

unsigned feeds_reduction(int count, const unsigned *a, unsigned p)
{
    unsigned total = 0;
    for (int i = 0; i < count; i++) /* { dg-optimized "loop vectorized" } */
        total += a[i] % p; /* { dg-optimized "reciprocal" } */
    return total;
}

int beside_reduction(int count, const int *ring, int n)
{
    int total = 0;
    for (int i = 0; i < count; i++) /* { dg-optimized "loop vectorized" } */
        total += ring[i % n]; /* { dg-optimized "with an inner loop" } */
    return total;
}

unsigned beside_recurrence(int count, const unsigned *ring, int n)
{
    unsigned mixed = 0;
    for (int i = 0; i < count; i++)
        mixed = mixed * 31 + ring[i % n]; /* { dg-optimized "a counter that wraps" } */
    return mixed;
}

void beside_running_sum(int count, const int *ring, int n, int *out)
{
    for (int i = 0, running = 0; i < count; i++)
        out[i] = running += ring[i % n]; /* { dg-optimized "a counter that wraps" } */
}

/* { dg-final { scan-weft-dump-times {total_\d+: reduction} 2 } } */
/* { dg-final { scan-weft-dump {mixed_\d+: recurrence, becomes 31 \* mixed_\d+ \+ } } } */
/* { dg-final { scan-weft-dump {running_\d+: recurrence} } } */
/* { dg-final { scan-assembler "vpmuludq" } } */
