/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Duff's device. */
#include "../describe.h"

void entered_duff(int n, float *restrict to, const float *restrict from)
{
    int rounds = (n + 3) / 4;
    switch (n % 4) {
    default:
        do {
            *to++ += *from++;
            __attribute__((fallthrough));
        case 3:
            *to++ += *from++;
            __attribute__((fallthrough));
        case 2:
            *to++ += *from++;
            __attribute__((fallthrough));
        case 1:
            *to++ += *from++;
        } while (--rounds > 0);
    }
}

BENCHMARK(entered_duff, SIZES(3001, 4000001), n, RANDOM(float, n), RANDOM(float, n));
