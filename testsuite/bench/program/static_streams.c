/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Twelve static arrays of 16 KiB, read in step. */
#include "../describe.h"

enum { CELLS = 2048 };

#define EACH(f) f(a) f(b) f(c) f(d) f(e) f(g) f(h) f(k) f(l) f(m) f(p) f(q)
#define DECLARE(name) static double name[CELLS];
#define FILL(name) name[i] = i % 7 + #name[0];
#define ADD(name) +name[i]

EACH(DECLARE)

__attribute__((constructor)) static void fill_streams(void)
{
    for (int i = 0; i < CELLS; i++) {
        EACH(FILL)
    }
}

void static_streams(int count, double *density)
{
    for (int i = 0; i < count; i++)
        density[i] = 0 EACH(ADD);
}

BENCHMARK(static_streams, SIZES(2048, 0), n, ZEROS(double, n));
