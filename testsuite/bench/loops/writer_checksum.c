/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A byte writer with a 32-bit position and a checksum. */
#include <stddef.h>

#include "../describe.h"

struct writer {
    char *buffer;
    unsigned position, checksum;
};

/* Apart from its caller, as it would be in a library. */
static __attribute__((noinline)) void put(struct writer *w, const char *in, int count)
{
    for (int i = 0; i < count; i++) {
        w->buffer[w->position++] = in[i];
        w->checksum += (unsigned char)in[i];
    }
}

void writer_checksum(int count, const char *in, char *out, int *results)
{
    struct writer writer = {.buffer = out}, *unknown = &writer;
    __asm__("" : "+r"(unknown));
    put(unknown, in, count);
    results[0] = (int)(writer.position + writer.checksum);
}

BENCHMARK(writer_checksum, SIZES(12000, 40000000), n, LETTERS(n), ZEROS(char, 2 * n),
          ZEROS(int, 1));
