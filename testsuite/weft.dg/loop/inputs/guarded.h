/* SPDX-License-Identifier: GPL-3.0-or-later */
/* For the tests of promote and checks: one stretch of memory for everything that a kernel touches,
   so that any two things can overlap, and a failure that the test survives. */
#ifndef GUARDED_H
#define GUARDED_H

#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>

#define KERNEL __attribute__((noipa))
#define COUNT(items) (sizeof(items) / sizeof *(items))

enum { MEMORY_BYTES = 8192 };

static union {
    unsigned char bytes[MEMORY_BYTES];
    int ints[MEMORY_BYTES / sizeof(int)];
    uint64_t words[MEMORY_BYTES / sizeof(uint64_t)];
} memory __attribute__((aligned(4096)));

static uint64_t digest;
static jmp_buf after_failure;

static KERNEL void note(uint64_t number)
{
    digest = (digest ^ number) * 0x9e3779b97f4a7c15U;
    digest ^= digest >> 29;
}

/* With small bytes, so that a pointer or a length that one of them overwrites stays harmless. */
static KERNEL void reset_memory(void)
{
    for (unsigned i = 0; i < MEMORY_BYTES; i++)
        memory.bytes[i] = (i * 2654435761U >> 13) % 5 * 9;
}

/* The addresses in it count as offsets. */
static KERNEL void note_memory(void)
{
    for (const uint64_t *word = memory.words; word < memory.words + COUNT(memory.words); word++)
        note(*word >> 32 == (uintptr_t)&memory >> 32 ? (uint16_t)(*word - (uintptr_t)&memory) : *word);
}

static inline void report(const char *name)
{
    printf("%s %016llx\n", name, (unsigned long long)digest);
    digest = 0;
}

__attribute__((noreturn, noipa, unused)) static void fail(long index)
{
    note(index);
    note_memory();
    longjmp(after_failure, 1);
}

#endif
