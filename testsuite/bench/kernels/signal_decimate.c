/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A low-pass filter that keeps every fourth sample. */
#include "../describe.h"

void signal_decimate(int outputs, int taps, const float *filter, const float *in, float *out)
{
    for (int i = 0; i < outputs; i++) {
        float sum = 0;
        for (int t = 0; t < taps; t++)
            sum += filter[t] * in[4 * i + t];
        out[i] = sum;
    }
}

BENCHMARK(signal_decimate, SIZES(4000, 2000000), n, 48, RANDOM(float, 48),
          RANDOM(float, 4 * n + 48), ZEROS(float, n));
