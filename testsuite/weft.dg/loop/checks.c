/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Checked loops in many spellings, with each limit on either side of what they need. */
/* { dg-do run } */
/* { dg-weft "passes=checks" } */
/* { dg-variant "passes=checks force -fwrapv -g -fcompare-debug" } */
#include <limits.h>
#include <stddef.h>

#include "inputs/guarded.h"

#define CHECK(condition, index) \
    if (!(condition))           \
    fail(index)

KERNEL int plain(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "took 1 check out of this loop" } */
        CHECK(i < size, i);
        a[i] += k;
    }
    /* { dg-optimized "loop vectorized" "" { target x86_64 } .-4 } */
    return 0;
}

KERNEL int both_ends(int *a, int size, int n, int k)
{
    for (int i = n; i > 0; i--) { /* { dg-optimized "weft-checks: took" } */
        CHECK(i + k >= 0 && i + k < size, i);
        a[i + k]++;
    }
    return 0;
}

KERNEL int wraps(int *a, int size, int n, int k)
{
    for (unsigned i = 0; i < (unsigned)n; i++) { /* { dg-optimized "weft-checks: took" } */
        a[-1]++;
        CHECK(i + k < (unsigned)size, i);
        a[i + k]++;
    }
    return 0;
}

KERNEL int strided(int *a, int size, int n, int k)
{
    size_t step = k < 0 ? -k : k + 1;
    for (size_t i = 1; i <= (size_t)n; i += step) { /* { dg-optimized "weft-checks: took" } */
        CHECK(i + 1 < (size_t)size, i);
        a[i + 1] += a[i];
    }
    return 0;
}

KERNEL int scaled(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-checks: took" } */
        CHECK((unsigned long)(i * k + 20) < (unsigned long)size, i);
        a[i * k + 20]++;
    }
    return 0;
}

KERNEL int pointers(int *a, int size, int n, int k)
{
    const int *limit = a + size;
    for (int *p = a, *end = a + n; p != end; p++) { /* { dg-optimized "weft-checks: took" } */
        if (p == limit)
            return -1;
        *p += k;
    }
    return 0;
}

KERNEL int tests_last(int *a, int size, int n, int k)
{
    long i = k;
    do {
        if (size - i < 2)
            return (int)i;
        a[i + 1]++;
    } while (++i < n); /* { dg-optimized "weft-checks: took" "" { target *-*-* } 0 } */
    return 0;
}

KERNEL int at_the_edges(int *a, int size, int n, int k)
{
    for (size_t i = 0; i < (size_t)n; i++) { /* { dg-optimized "took 2 checks" } */
        if (i > 0) {
            CHECK(i - 1 < (size_t)size, i);
            a[i - 1] += k;
        }
        if (i + 3 < (size_t)n) {
            CHECK(i + 3 < (size_t)size, i);
            a[i + 3] ^= 1;
        }
    }
    return 0;
}

KERNEL int appends(int *a, int size, int n, int k)
{
    int kept = 0;
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-checks: took" } */
        if (a[i + 200] & 8) {
            CHECK(kept < size, i);
            a[kept++] = k;
        }
    return kept;
}

KERNEL int parts(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "took 3 checks" } */
        CHECK(i / 3 < size, i);
        CHECK((i & 15) < size + k, i);
        CHECK(i % 7 < size - k, i);
        a[i / 3] += a[i & 15] ^ a[i % 7];
    }
    return 0;
}

/* The loop may end before the check could fail. */
KERNEL int searches(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "took 1 check" } */
        CHECK(i < size, i);
        if ((a[i] & 255) == 9 * k)
            return i;
    }
    return -1;
}

KERNEL int warns(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "took 1 check" } */
        if (i >= size)
            note(i);
        a[i] += k;
    }
    return 0;
}

KERNEL int triangle(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "took 2 checks out of this nest" } */
        for (int j = 0; j <= i; j++) {
            CHECK(i - j + k >= 0, j);
            if (i + j >= size)
                return -1;
            a[i + j] += a[i - j + k] & 7;
        }
    return 0;
}

/* The stores may change the limit. */
KERNEL int moving_limit(int *a, int size, int n, int k)
{
    int *limit = a + 20 + k;
    *limit = size;
    for (int i = 0; i < n; i++) { /* { dg-missed "1 check stays: an index must move" } */
        CHECK(i < *limit, i);
        a[i] -= 9;
    }
    return 0;
}

KERNEL int indirect(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) { /* { dg-missed "1 check stays: an index must move" } */
        CHECK(a[i] + k < size, i);
        a[i]++;
    }
    return 0;
}

/* The first check is what keeps the second from reading through a null pointer. */
KERNEL int protects(int *a, int size, int n, int k)
{
    const long *limit = size > 0 ? (const long *)&memory.words[1000] : NULL;
    __asm__(""
            : "+r"(limit));
    for (int i = 0; i < n; i++) { /* { dg-optimized "took 2 checks" } */
        CHECK(i < size, i);
        CHECK(i < *limit, i);
        a[i] += k;
    }
    return 0;
}

/* The way to the call is the inner loop's own exit. */
KERNEL int not_found(int *a, int size, int n, int k)
{
    for (int i = 0; i < n; i++) {
        int j = 0;
        CHECK(i < size, i);
        for (; j < 9 + k * k; j++)
            if (i + j > 20 + size)
                goto found;
        note(j);
    found:
        a[i] += j;
    }
    return 0;
}

/* Steps that go past the end are no reason to stop. */
KERNEL int misses_end(int *a, int size, int n, int k)
{
    for (unsigned i = k * k; i != (unsigned)n; i += 2) { /* { dg-optimized "weft-checks: took" } */
        CHECK(i < (unsigned char)size, i);
        a[i]++;
    }
    return 0;
}

typedef int kernel(int *, int, int, int);

static KERNEL void call(kernel *run, int size, int n, int k)
{
    reset_memory();
    if (setjmp(after_failure) == 0)
        note(run(memory.ints + 500, size, n, k));
    note_memory();
}

static void try_checks(const char *name, kernel *run)
{
    static const int lengths[] = {0, 1, 2, 15, 16, 17, 50}, others[] = {-3, -1, 0, 1, 2};
    for (const int *n = lengths; n < lengths + COUNT(lengths); n++)
        for (const int *k = others; k < others + COUNT(others); k++) {
            for (int size = 0; size < 2 * *n + 24; size++)
                call(run, size, *n, *k);
            call(run, INT_MAX - 9, *n, *k);
        }
    report(name);
}

#define TRY(kernel) try_checks(#kernel, kernel)

int main(void)
{
    TRY(plain);
    TRY(both_ends);
    TRY(wraps);
    TRY(strided);
    TRY(scaled);
    TRY(pointers);
    TRY(tests_last);
    TRY(at_the_edges);
    TRY(appends);
    TRY(parts);
    TRY(searches);
    TRY(warns);
    TRY(triangle);
    TRY(moving_limit);
    TRY(indirect);
    TRY(protects);
    TRY(not_found);
    TRY(misses_end);
}
