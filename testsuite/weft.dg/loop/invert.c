/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Inversion in place of GCC's header copying. */
/* { dg-do run } */
/* { dg-weft "passes=invert replace" } */
#include <stdio.h>

#define KERNEL __attribute__((noipa))

/* The vectorizer takes only loops that test at the bottom. */
KERNEL void counted(int n, int *restrict a, int x, int y)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-invert: moved the loop's test" } */
        a[i] += x / y; /* { dg-optimized "loop vectorized" "" { target x86_64 } .-1 } */
}

KERNEL int two_tests(int i, int j, int n, const int *a)
{
    int sum = 0;
    while (i < n) { /* { dg-optimized "weft-invert: moved 2 tests" } */
        if (j * i > 40)
            break;
        sum += a[i++];
    }
    return sum;
}

KERNEL int second_test_loads(int n, const int *a)
{
    int i = 0;
    while (i < n && a[i] != 9) /* { dg-optimized "weft-invert: moved the loop's test" } */
        i++;
    return i;
}

KERNEL int bottom_tested(int n)
{
    int digits = 0;
    do
        digits++;
    while (n /= 10); /* { dg-bogus "weft-invert" } */
    return digits;
}

KERNEL int more(int *left)
{
    return --*left > 0;
}

KERNEL void calls_in_test(int left)
{
    while (more(&left)) /* { dg-missed "weft-invert: .*its test calls a function" } */
        putchar('.');
}

int main(void)
{
    int a[20] = {0};
    counted(0, NULL, 1, 0);
    for (int n = 0; n < 20; n++) {
        counted(n, a, n, 3);
        printf("%d %d %d\n", two_tests(n / 2, 4, n, a), second_test_loads(n, a),
               bottom_tested(n * n));
        calls_in_test(n);
    }
}

/* { dg-final { scan-weft-dump {begins with the test if \(i_\d+ < n_\d+} } } */
