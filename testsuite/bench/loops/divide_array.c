/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Dividing an array by a number that is known only at run time. */
#include "../describe.h"

void divide_array(int count, int divisor, const int *in, int *out)
{
    for (int i = 0; i < count; i++)
        out[i] = in[i] / divisor;
}

BENCHMARK(divide_array, SIZES(20000, 10000000), n, 7, RANDOM(int, n), ZEROS(int, n));
