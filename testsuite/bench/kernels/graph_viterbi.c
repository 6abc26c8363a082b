/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The likeliest path through a trellis, in logarithms. */
#include "../describe.h"

void graph_viterbi(int steps, int states, const float *transition, const float *emission,
                   float *score)
{
    for (int t = 1; t < steps; t++)
        for (int to = 0; to < states; to++) {
            float best = -1e30F;
            for (int from = 0; from < states; from++) {
                float path = score[(t - 1) * states + from] + transition[from * states + to];
                best = path > best ? path : best;
            }
            score[t * states + to] = best + emission[t * states + to];
        }
}

BENCHMARK(graph_viterbi, SIZES(100, 1500), 40, n, RANDOM(float, n, n), RANDOM(float, 40, n),
          ZEROS(float, 40, n));
