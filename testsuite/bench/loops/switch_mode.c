/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One of several ways to blend two rows of pixels, chosen by the caller. */
#include "../describe.h"

void switch_mode(int n, int mode, float *restrict out, const float *restrict in)
{
    for (int i = 0; i < n; i++)
        switch (mode) {
        case 0:
            out[i] = in[i];
            break;
        case 1:
            out[i] += in[i];
            break;
        case 2:
            out[i] *= in[i];
            break;
        case 3:
            out[i] = out[i] + in[i] - out[i] * in[i];
            break;
        case 4:
            out[i] = 0.5F * (out[i] + in[i]);
            break;
        default:
            out[i] -= in[i];
        }
}

BENCHMARK(switch_mode, SIZES(2000, 4000000), n, 3, RANDOM(float, n), RANDOM(float, n));
