/* SPDX-License-Identifier: GPL-3.0-or-later */
/* checked_add without its checks. */
#include "../describe.h"

void checked_none(int count, const float *a, const float *b, float *c)
{
    for (int i = 0; i < count; i++)
        c[i] = a[i] + b[i];
}

BENCHMARK(checked_none, SIZES(2000, 10000000), n, RANDOM(float, n), RANDOM(float, n),
          ZEROS(float, n));
