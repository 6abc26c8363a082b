/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Writers in many spellings.  The struct slides across their input and their output. */
/* { dg-do run } */
/* { dg-weft "passes=promote" } */
/* { dg-variant "passes=promote,checks force -g -fcompare-debug" } */
#include <stddef.h>
#include <string.h>

#include "inputs/guarded.h"

struct writer {
    size_t position, capacity;
    unsigned narrow, count;
    int length;
    _Bool has_escaped;
    float weight;
    unsigned char *buffer, *cursor;
};

typedef const unsigned char *bytes;

KERNEL int counters(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "kept 'w->buffer', 'w->position', 'w->count' in registers" } */
        w->buffer[w->position++] = s[i];
        w->count += s[i];
    }
    return 0;
}

/* GCC needs to be told that the index does not wrap. */
KERNEL int narrow_index(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-promote" } */
        w->buffer[w->narrow++] = s[i] ^ 1;
    /* { dg-optimized "loop vectorized" "" { target x86_64 } .-2 } */
    return 0;
}

KERNEL int invariants(struct writer *w, bytes s, int n)
{
    w->length = n;
    for (int i = 0; i < w->length; i++) /* { dg-optimized "kept 'w->length', 'w->buffer' in registers" } */
        w->buffer[i] = s[i];
    return 0;
}

KERNEL int downward(struct writer *w, bytes s, int n)
{
    w->cursor += 2 * n;
    for (size_t i = n; i-- > 0;) { /* { dg-optimized "weft-promote" } */
        w->cursor -= 2;
        w->cursor[1] = s[i];
    }
    return 0;
}

KERNEL int escapes(struct writer *w, bytes s, int n)
{
    for (bytes end = s + n; s != end; s++) { /* { dg-optimized "weft-promote.*w->has_escaped" } */
        if (*s == 9) {
            *w->cursor++ = 1;
            w->has_escaped = 1;
        }
        *w->cursor++ = *s;
    }
    return 0;
}

KERNEL int filter(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) /* { dg-optimized "weft-promote.*w->weight" } */
        if (s[i]) {
            w->buffer[w->position++] = s[i];
            w->weight += 0.5F;
        }
    return 0;
}

KERNEL int blocks(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i += 3) { /* { dg-optimized "weft-promote" } */
        memmove(w->buffer + w->position, s + i, 3);
        w->position += 3;
    }
    return 0;
}

KERNEL int returns_early(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-promote" } */
        if (w->position >= w->capacity)
            return -1 - i;
        w->buffer[w->position++] = s[i];
    }
    return 0;
}

KERNEL int fails(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-promote" } */
        w->count++;
        if (w->position >= w->capacity)
            fail(i);
        w->buffer[w->position++] = s[i];
    }
    return 0;
}

KERNEL void flush(struct writer *w)
{
    note_memory();
    w->position = 0;
}

KERNEL int flushes(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-promote" } */
        if (w->position == w->capacity)
            flush(w);
        w->buffer[w->position++] = s[i];
    }
    return 0;
}

/* The index may be anything, so the count stays up to date in memory. */
KERNEL int reads_anywhere(struct writer *w, bytes s, int n)
{
    for (int i = 0; i < n; i++) { /* { dg-optimized "weft-promote" } */
        w->count++;
        w->buffer[i] = s[(unsigned)(i * i) / (w->capacity | 64)];
    }
    return 0;
}

typedef int kernel(struct writer *, bytes, int);

static KERNEL void call(kernel *run, int input, int output, int n)
{
    struct writer *w = (struct writer *)&memory.bytes[4096];
    unsigned char *buffer = &memory.bytes[4096 + output];
    reset_memory();
    *w = (struct writer){.position = 3, .capacity = 30, .narrow = 3, .buffer = buffer, .cursor = buffer};
    if (setjmp(after_failure) == 0)
        note(run(w, &memory.bytes[4096 + input], n));
    note_memory();
}

/* The output may run into the first byte of the struct, where any small value is harmless, and the
   input over all but its pointers. */
static void try_writer(const char *name, kernel *run, int growth)
{
    static const int lengths[] = {0, 1, 15, 16, 17, 27, 28, 70};
    for (const int *n = lengths; n < lengths + COUNT(lengths); n++) {
        for (int input = -*n - 3; input <= (int)offsetof(struct writer, buffer) - *n - 3; input++)
            call(run, input, 1000, *n);
        for (int output = -2 * *n - 9; output <= -growth * *n - 2; output++)
            call(run, -1000, output, *n);
    }
    report(name);
}

#define TRY(kernel, growth) try_writer(#kernel, kernel, growth)

int main(void)
{
    TRY(counters, 1);
    TRY(narrow_index, 1);
    TRY(invariants, 1);
    TRY(downward, 2);
    TRY(escapes, 2);
    TRY(filter, 1);
    TRY(blocks, 2);
    TRY(returns_early, 1);
    TRY(fails, 1);
    TRY(flushes, 1);
    TRY(reads_anywhere, 1);
}
