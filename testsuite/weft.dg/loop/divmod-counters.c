/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counters and inner loops compute what the divisions did, on both sides of every guard. */
/* { dg-do run } */
/* { dg-options "-O2" } */
/* { dg-variant "-O3 passes=divmod force divmod-min-period=1" } */
/* { dg-variant "-O1 -fwrapv -g -fcompare-debug passes=divmod force divmod-min-period=3" } */
#include <limits.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa)) static void

enum { ROOM = 100 };

static long out[ROOM];
static int ring[ROOM];

KERNEL offset(int count, int head, int n)
{
    for (int i = 0; i < count; i++)
        out[i] = (head + i) % n; /* { dg-optimized "remainder by n is now a counter, with an" } */
}

KERNEL wrapping_sum(unsigned count, unsigned head, unsigned n)
{
    for (unsigned i = 0; i < count; i++)
        out[i] = (head + i) / n; /* { dg-optimized "division by n is now a counter, with an" } */
}

KERNEL widened(unsigned count, unsigned head, unsigned long n)
{
    for (unsigned i = 0; i < count; i++)
        out[i] = (long)((head + i) % n); /* { dg-optimized "is now a counter" } */
}

KERNEL falling(long count, long top, long n)
{
    for (long i = 0; i < count; i++)
        out[i] = (top - i) / n ^ (top - i) % n * 8; /* { dg-optimized "counter, with an inner" } */
}

KERNEL strided(unsigned count, unsigned at, unsigned step, unsigned n)
{
    for (unsigned i = 0; i < count; i++, at += step)
        out[i] = at / n * 1000L + at % n; /* { dg-optimized "is now a counter that wraps" } */
}

KERNEL falling_by_three(unsigned count, unsigned at, unsigned n)
{
    for (unsigned i = 0; i < count; i++, at -= 3)
        out[i] = at / n * 1000L + at % n; /* { dg-optimized "is now a counter that wraps" } */
}

KERNEL cycle(int count, unsigned at, unsigned long n)
{
    long sum = 0;
    for (int i = 0; i < count; i++) {
        sum += (long)at * i;
        at = (at + 1) % n; /* { dg-optimized "is now a counter, with an inner loop" } */
    }
    out[0] = sum + at;
}

KERNEL cycle_backward(int count, unsigned at, unsigned n)
{
    for (int i = 0; i < count; i++) {
        at = (at + n - 1) % n; /* { dg-optimized "is now a counter that wraps" } */
        out[i] = at;
    }
}

KERNEL coordinates(int count, int w, int h)
{
    for (int i = 0; i < count; i++) {
        int x = i % w; /* { dg-optimized "remainder by w is now a counter, with an inner" } */
        int y = i / w % h; /* { dg-optimized "remainder by h is now a multiplication" } */
        out[i] = x + 100 * y + 10000 * (i / (w * h));
    }
}

KERNEL constant_period(int count, int head)
{
    for (int i = 0; i < count; i++)
        out[i] = (head + i) % 130; /* { dg-optimized "remainder by 130 is now a counter" } */
}

KERNEL leaves_early(int count, int n)
{
    for (int i = 0; i < count; i++) {
        if (ring[i % n] == 77) /* { dg-optimized "is now a counter that wraps" } */
            break;
        out[i]++;
    }
}

KERNEL uncounted(const int *text, int n)
{
    for (int i = 0; text[i] != 0; i++)
        out[i] = i % n; /* { dg-optimized "is now a counter that wraps" } */
}

struct queue {
    int tail, size;
};

KERNEL pushes(int count, struct queue *queue, int *items)
{
    for (int i = 0; i < count; i++) {
        items[i] = queue->tail;
        queue->tail = (queue->tail + 1) % queue->size; /* { dg-optimized "only when the index" } */
    }
}

KERNEL pushes_some(int count, int tail, int n)
{
    for (int i = 0; i < count; i++)
        if (ring[i] & 2) {
            out[i] = tail;
            tail = (tail + 1) % n; /* { dg-optimized "only when the index wraps" } */
        }
}

static unsigned long hash;

static void note(void)
{
    for (int i = 0; i < ROOM; i++)
        hash = hash * 1000003 + out[i];
}

static void try_all(int count, int start, int n)
{
    int items[ROOM] = {0}, safe = start > INT_MAX - ROOM ? INT_MAX - ROOM : start;
    struct queue queue = {safe, n};
    offset(count, safe, n), note();
    wrapping_sum(count, start, n), note();
    widened(count, start, n), note();
    falling(count, start, n), note();
    strided(count, start, 7, n), note();
    strided(count, 5, start, n), note();
    falling_by_three(count, start, n), note();
    cycle(count, start, n), note();
    cycle_backward(count, start, n), note();
    coordinates(count, n % 1000, safe % 7 + 7), note();
    constant_period(count, safe), note();
    leaves_early(count, n), note();
    uncounted(ring + ROOM - 1 - count, n), note();
    pushes_some(count, safe, n), note();
    pushes(count, &queue, items);
    hash += (long)items[count / 2] + queue.tail;
}

int main(void)
{
    static const int counts[] = {0, 1, 2, 11, 12, 13, 16, 17, 48, 99};
    static const int starts[] = {0, 1, 15, 16, 17, 40, 120, -1, -20, -500, INT_MAX - 20};
    static const int divisors[] = {1, 2, 3, 15, 16, 17, 33, 200, -1, -5, INT_MAX, INT_MIN};
    for (int i = 0; i < ROOM - 1; i++)
        ring[i] = i * 37 % 101 + 1;
    for (size_t c = 0; c < sizeof counts / sizeof *counts; c++)
        for (size_t s = 0; s < sizeof starts / sizeof *starts; s++) {
            for (size_t d = 0; d < sizeof divisors / sizeof *divisors; d++)
                try_all(counts[c], starts[s], divisors[d]);
            printf("%d from %d: %lx\n", counts[c], starts[s], hash);
        }
    return 0;
}
