/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A stream of pairs that may begin with the second half of one. */
#include "../describe.h"

void entered_goto(int n, int resume, float *restrict sum, float *restrict scaled,
                  const float *restrict in)
{
    int i = 0;
    if (resume)
        goto second_half;
    for (; i < n; i++) {
        sum[i] += in[i];
    second_half:
        scaled[i] = 0.5F * sum[i];
    }
}

BENCHMARK(entered_goto, SIZES(2000, 4000000), n, 1, RANDOM(float, n), ZEROS(float, n),
          RANDOM(float, n));
