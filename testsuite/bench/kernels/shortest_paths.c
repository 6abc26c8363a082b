/* SPDX-License-Identifier: GPL-3.0-or-later */
/* All-pairs shortest paths by Floyd and Warshall's method. */
#include "../describe.h"

void shortest_paths(int n, int dist[n][n])
{
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                if (dist[i][k] + dist[k][j] < dist[i][j])
                    dist[i][j] = dist[i][k] + dist[k][j];
}

BENCHMARK(shortest_paths, SIZES(120, 700), n, RANDOM(int, n, n));
