/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A decoder that resumes at the step where its input ran out. */
#include "../describe.h"

void entered_switch(int n, int step, char *restrict out, char *restrict history,
                    const char *restrict in)
{
    int i = 0;
    switch (step) {
    default:
        do {
            out[i] = (char)(in[i] ^ 0x5a);
            __attribute__((fallthrough));
        case 1:
            out[i] = (char)(out[i] + history[i]);
            __attribute__((fallthrough));
        case 2:
            history[i] = out[i];
        } while (++i < n);
    }
}

BENCHMARK(entered_switch, SIZES(8000, 16000000), n, 1, LETTERS(n), LETTERS(n), LETTERS(n));
