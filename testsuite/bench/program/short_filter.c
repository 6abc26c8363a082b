/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A general filter, called with a few taps and a unit stride. */
#include "../describe.h"

__attribute__((visibility("hidden"), noinline)) void
filter(int n, int taps, int stride, const float *weights, const float *in, float *out)
{
    for (int i = 0; i < n - taps; i++) {
        float sum = 0;
        for (int k = 0; k < taps; k++)
            sum += weights[k] * in[(i + k) * stride];
        out[i * stride] = sum;
    }
}

void short_filter(int n, const float *weights, float *signal, float *scratch)
{
    filter(n, 3, 1, weights, signal, scratch);
    filter(n, 5, 1, weights, scratch, signal);
}

BENCHMARK(short_filter, SIZES(20000, 10000000), n, RANDOM(float, 5), RANDOM(float, n),
          ZEROS(float, n));
