/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unsigned and narrow counters: comparisons, wrap-around and the largest values. */
/* { dg-do trial } */
/* { dg-weft "force" } */
/* { dg-variant "-fwrapv" } */
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#include "trial.h"

/* One unsigned comparison tests both ends. */
void range_test(int n, int m, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            if ((unsigned)(i - j) < 5)
                a[i][j] *= 3;
}

void down_through_zero(int n, int m, double a[n][m])
{
    for (size_t j = m; j-- > 0;)
        for (unsigned i = n - 1; i < (unsigned)n; i--)
            a[i][j] += i;
}

void narrow_subscript(int n, int m, double *y, double a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++)
            y[(uint8_t)(i + j + 200)] += a[i][j];
}

void narrow_counter(int n, int m, double a[256][m])
{
    for (int j = 0; j < m; j++)
        for (uint8_t i = 230; i != (uint8_t)(230 + n); i++)
            a[i][j] += i;
}

void wrapping_offset(int n, int m, double a[n][m], double b[n][m])
{
    for (unsigned j = 1; j < (unsigned)m; j++)
        for (unsigned i = 0; i < (unsigned)n; i++)
            a[i][j + UINT_MAX] += b[i][j];
}

void up_to_the_largest(int n, int m, double a[n][m])
{
    for (int j = INT_MAX - m; j < INT_MAX; j++)
        for (uint64_t i = UINT64_MAX - n; i < UINT64_MAX; i++)
            a[UINT64_MAX - 1 - i][INT_MAX - 1 - j] += (double)(i & 63) + j;
}

void from_the_smallest(int n, int m, double a[n][m])
{
    for (long j = LONG_MIN; j < LONG_MIN + m; j++)
        for (int i = INT_MIN + n; i > INT_MIN; i--)
            a[i - 1 - INT_MIN][j - LONG_MIN] += i;
}

void unsigned_maximum(int n, int m, double a[n][m])
{
    for (unsigned j = 0; j < (unsigned)m; j++) {
        unsigned first = j - 3 > 2 ? j - 3 : 2;
        for (unsigned i = first; i < (unsigned)n; i++)
            a[i][j] *= 3;
    }
}

int main(void)
{
    TRY_EITHER(range_test, "double nm");
    TRY_EITHER(down_through_zero, "double nm");
    TRY_ORIGINAL(narrow_subscript, "double 884 const nm");
    TRY_ORIGINAL(narrow_counter, "double 884m");
    TRY_EITHER(wrapping_offset, "double nm const nm");
    TRY_EITHER(up_to_the_largest, "double nm");
    TRY_EITHER(from_the_smallest, "double nm");
    TRY_EITHER(unsigned_maximum, "double nm");
}
