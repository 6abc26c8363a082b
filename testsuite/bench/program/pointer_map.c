/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A function that is chosen at run time, applied to each element. */
#include "../describe.h"

static float rectify(float x)
{
    return x > 1 ? x : 0;
}

static float square(float x)
{
    return x * x;
}

static float (*volatile activations[])(float) = {rectify, square};

void pointer_map(int n, int choice, const float *in, float *out)
{
    float (*activate)(float) = activations[choice];
    for (int i = 0; i < n; i++)
        out[i] = activate(in[i]);
}

BENCHMARK(pointer_map, SIZES(20000, 20000000), n, 1, RANDOM(float, n), ZEROS(float, n));
