/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An element-wise loop that checks each index.  checked_none is the same without the checks. */
#include <stdlib.h>

#include "../describe.h"

void checked_add(int count, const float *a, int a_size, const float *b, int b_size, float *c,
                 int c_size)
{
    for (int i = 0; i < count; i++) {
        if (i >= a_size || i >= b_size || i >= c_size)
            abort();
        c[i] = a[i] + b[i];
    }
}

BENCHMARK(checked_add, SIZES(2000, 10000000), n, RANDOM(float, n), n, RANDOM(float, n), n,
          ZEROS(float, n), n);
