/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A convolutional layer with a bias and a rectifier, channels first. */
#include "../describe.h"

void learn_conv(int channels, int side, int window, const float *in, const float *weights,
                const float *bias, float *out)
{
    int inner = side - window + 1;
    for (int o = 0; o < channels; o++)
        for (int y = 0; y < inner; y++)
            for (int x = 0; x < inner; x++) {
                float sum = -bias[o];
                for (int c = 0; c < channels; c++)
                    for (int v = 0; v < window; v++)
                        for (int u = 0; u < window; u++)
                            sum += in[(c * side + y + v) * side + x + u] *
                                   weights[((o * channels + c) * window + v) * window + u];
                out[(o * inner + y) * inner + x] = sum > 0 ? sum : 0;
            }
}

BENCHMARK(learn_conv, SIZES(34, 130), AT_MOST(32, n), n, AT_MOST(3, n), RANDOM(float, 32, n, n),
          RANDOM(float, 32, 32, 3, 3), RANDOM(float, 32), ZEROS(float, 32, n, n));
