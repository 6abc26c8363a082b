/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A finite impulse response filter. */
#include "../describe.h"

void conv1d(long length, int taps, const float *signal, const float *weight, float *out)
{
    for (long i = 0; i < length; i++) {
        float sum = 0;
        for (int k = 0; k < taps; k++)
            sum += weight[k] * signal[i + k];
        out[i] = sum;
    }
}

BENCHMARK(conv1d, SIZES(20000, 6000000), n, AT_MOST(63, n), RANDOM(float, n + AT_MOST(63, n)),
          RANDOM(float, AT_MOST(63, n)), ZEROS(float, n));
