/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A byte writer that stops when its buffer is full. */
#include <stddef.h>

#include "../describe.h"

struct writer {
    char *buffer;
    size_t position, capacity;
};

/* Apart from its caller, as it would be in a library. */
static __attribute__((noinline)) int put(struct writer *w, const char *in, size_t count)
{
    for (const char *end = in + count; in != end; in++) {
        if (w->position >= w->capacity)
            return -1;
        w->buffer[w->position++] = (char)(*in ^ 32);
    }
    return 0;
}

void writer_bounded(int count, const char *in, char *out, int *results)
{
    struct writer writer = {.buffer = out, .capacity = count}, *unknown = &writer;
    __asm__("" : "+r"(unknown));
    put(unknown, in, count);
    results[0] = (int)(writer.position);
}

BENCHMARK(writer_bounded, SIZES(12000, 40000000), n, LETTERS(n), ZEROS(char, 2 * n), ZEROS(int, 1));
