/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sums that share a costly value stay in one loop, where it is computed once. */
/* { dg-do trial } */
#include "trial.h"

void shared_quotient(int n, int m, double *out, const double *from, const double *to)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-jam: jammed loop i into" } */
        double sx = 0, sy = 0, sz = 0;
        for (int j = 0; j < m; j++) { /* { dg-bogus "weft-distribute: distributed" } */
            double dx = from[i] - to[j], dy = from[i] + to[j], dz = from[i] * to[j];
            double square = dx * dx + dy * dy + dz * dz + 1;
            double weight = to[j] / square / (square + 1) / (square + 2);
            sx += weight * dx;
            sy += weight * dy;
            sz += weight * dz;
        }
        out[i] = sx + sy * sz;
    }
}

int main(void)
{
    TRY(shared_quotient, "double n const n const m");
}
