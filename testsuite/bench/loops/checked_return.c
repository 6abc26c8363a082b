/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A downward loop that returns an error for an index out of range. */
#include "../describe.h"

int checked_return(int count, int offset, float *items, int size)
{
    for (int i = count - 1; i >= 0; i--) {
        if (i + offset < 0 || i + offset >= size)
            return -1;
        items[i + offset] *= 1.5F;
    }
    return 0;
}

BENCHMARK(checked_return, SIZES(4000, 10000000), n, 4, RANDOM(float, n + 4), n + 4);
