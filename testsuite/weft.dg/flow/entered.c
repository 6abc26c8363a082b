/* SPDX-License-Identifier: GPL-3.0-or-later */
/* By default a cycle with several entries becomes a loop that GCC vectorizes.  Without room for a
   copy, it gets a selector. */
/* { dg-do run } */
/* { dg-variant "normalize-growth=0" } */
/* { dg-variant "-g -fcompare-debug -Wall -Wno-unused-label" } */
#include <stdio.h>

__attribute__((noipa)) void by_goto(int n, int odd, int *restrict a, int *restrict b)
{
    int i = 0;
    if (odd)
        goto half;
    for (; i < n; i++) { /* { dg-optimized "weft-normalize: made a loop of a cycle with 2 entries" } */
        a[i] += i;
    half:
        b[i] = 2 * a[i];
    }
}

__attribute__((noipa)) void by_switch(int n, int *restrict to, const int *restrict from)
{
    int rounds = (n + 3) / 4;
    switch (n % 4) {
    case 0:
        do {
            *to++ += *from++; /* { dg-optimized "a cycle with 4 entries" } */
            __attribute__((fallthrough));
        case 3:
            *to++ += *from++;
            __attribute__((fallthrough));
        case 2:
            *to++ += *from++;
            __attribute__((fallthrough));
        case 1:
            *to++ += *from++;
        } while (--rounds > 0);
    }
}

/* GCC knows that the inner cycle runs at most four times.  As one loop they run more often. */
__attribute__((noipa)) int shared_header(int n, int start, const int *in)
{
    int window[4] = {1, 2, 3, 4}, k = 0, sum = 0;
    if (start)
        goto refill;
next:
    sum += window[k]; /* { dg-optimized "a cycle with 2 entries" "" { target *-*-* } 0 } */
    if (++k < 4)
        goto next;
refill:
    k = in[n] & 3;
    window[k] = sum;
    if (n-- > 0)
        goto next;
    return sum;
}

int main(void)
{
    static int a[70], b[70];
    for (int n = 1; n < 70; n++) {
        by_goto(n, n & 1, a, b);
        by_switch(n, a, b);
        unsigned hash = 0;
        for (int i = 0; i < 70; i++) {
            hash = hash * 31 + a[i] + b[i];
            a[i] &= 1023;
        }
        printf("%u %d\n", hash, shared_header(n / 4, n & 1, a));
    }
    return 0;
}
