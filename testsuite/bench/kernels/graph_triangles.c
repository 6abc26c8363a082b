/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The triangles at each vertex of a graph, from its table of weights. */
#include "../describe.h"

void graph_triangles(int n, const int *weight, int *triangles)
{
    for (int a = 0; a < n; a++)
        for (int b = 0; b < n; b++)
            for (int c = 0; c < n; c++)
                triangles[a] +=
                    (weight[a * n + b] > 50) & (weight[b * n + c] > 50) & (weight[c * n + a] > 50);
}

BENCHMARK(graph_triangles, SIZES(120, 700), n, RANDOM(int, n, n), ZEROS(int, n));
