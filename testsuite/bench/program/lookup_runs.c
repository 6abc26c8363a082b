/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A search through a table, for keys that come in runs. */
#include "../describe.h"

enum { MATERIALS = 64 };

__attribute__((visibility("hidden"))) int material_ids[MATERIALS];

__attribute__((noinline)) static int find_material(int id)
{
    int place = 0;
    while (place < MATERIALS && material_ids[place] != id)
        place++;
    return place;
}

void lookup_runs(int n, const double *in, double *out)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += in[i] * find_material(i / 100);
    *out = sum;
}

BENCHMARK(lookup_runs, SIZES(20000, 0), n, RANDOM(double, n), ZEROS(double, 1));
