/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A sum that is kept behind a pointer. */
#include "../describe.h"

void total_pointer(int count, const int *in, int *out, int *total)
{
    for (int i = 0; i < count; i++) {
        out[i] = 3 * in[i];
        *total += in[i];
    }
}

BENCHMARK(total_pointer, SIZES(3000, 10000000), n, RANDOM(int, n), ZEROS(int, n), ZEROS(int, 1));
