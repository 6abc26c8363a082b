/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The call of sqrt is on a side path, but on one that nearly every iteration takes. */
/* { dg-do trial } */
#include "trial.h"

void pairs(int n, int m, double *pull, const double *x)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-jam" } */
        double sum = 0; /* { dg-bogus "weft-checks: took" "" { target *-*-* } 0 } */
        for (int j = 0; j < n; j++) {
            if (i == j)
                continue;
            sum += m / __builtin_sqrt((x[i] - x[j]) * (x[i] - x[j]) + 1);
        }
        pull[i] = sum;
    }
}

int main(void)
{
    TRY_AT(pairs, "double n const n", NEW_VERSION, 211, 3);
}
