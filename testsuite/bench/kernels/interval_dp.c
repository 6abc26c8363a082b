/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The cheapest order for a chain of matrix products: a dynamic programme over intervals. */
#include "../describe.h"

#include <limits.h>

void interval_dp(int n, const int *dim, int *cost)
{
    for (int i = n - 1; i >= 0; i--) {
        cost[i * n + i] = 0;
        for (int j = i + 1; j < n; j++) {
            int best = INT_MAX;
            for (int k = i; k < j; k++) {
                int split =
                    cost[i * n + k] + cost[(k + 1) * n + j] + dim[i] * dim[k + 1] * dim[j + 1];
                if (split < best)
                    best = split;
            }
            cost[i * n + j] = best;
        }
    }
}

BENCHMARK(interval_dp, SIZES(200, 1000), n, RANDOM(int, n + 1), ZEROS(int, n, n));
