/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The autocorrelation of a signal, at each lag. */
#include "../describe.h"

void signal_correlate(int length, int lags, const float *signal, float *correlation)
{
    for (int lag = 0; lag < lags; lag++) {
        float sum = 0;
        for (int t = lag; t < length; t++)
            sum += signal[t] * signal[t - lag];
        correlation[lag] = sum;
    }
}

BENCHMARK(signal_correlate, SIZES(4000, 400000), n, AT_MOST(256, n), RANDOM(float, n),
          ZEROS(float, n));
