/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A byte writer that drops some bytes, and counts them. */
#include <stddef.h>

#include "../describe.h"

struct writer {
    char *buffer;
    size_t position, dropped;
};

/* Apart from its caller, as it would be in a library. */
static __attribute__((noinline)) void put(struct writer *w, const char *in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (in[i] != '\r')
            w->buffer[w->position++] = in[i];
        else
            w->dropped++;
}

void writer_filter(int count, const char *in, char *out, int *results)
{
    struct writer writer = {.buffer = out}, *unknown = &writer;
    __asm__("" : "+r"(unknown));
    put(unknown, in, count);
    results[0] = (int)(writer.position + writer.dropped);
}

BENCHMARK(writer_filter, SIZES(12000, 40000000), n, LETTERS(n), ZEROS(char, 2 * n), ZEROS(int, 1));
