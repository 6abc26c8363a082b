/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dozens of branches on the counters, each of which could double the number of domains. */
/* { dg-do trial } */
/* { dg-weft "force" } */
#include "trial.h"

#define FOUR(step, k) step(k) step((k) + 1) step((k) + 2) step((k) + 3)
#define DOZEN(step, k) FOUR(step, k) FOUR(step, (k) + 4) FOUR(step, (k) + 8)
#define DOZENS(step) DOZEN(step, 0) DOZEN(step, 12) DOZEN(step, 24)

#define ON_BIT(k)               \
    if ((i ^ j) >> (k) % 7 & 1) \
        a[i][j] = a[i][j] * 3 + (k);

#define ON_LINE(k)        \
    if (i + (k) != 2 * j) \
        s = s * 3 + (k);

void bits(int n, int m, unsigned a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            DOZENS(ON_BIT)
        }
}

void lines(int n, int m, unsigned a[n][m])
{
    for (int j = 0; j < m; j++)
        for (int i = 0; i < n; i++) {
            unsigned s = a[i][j];
            DOZENS(ON_LINE)
            a[i][j] = s;
        }
}

int main(void)
{
    TRY_EITHER(bits, "u32 nm");
    TRY_EITHER(lines, "u32 nm");
}
