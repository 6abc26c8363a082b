/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the runner knows about a kernel. */
#ifndef BENCH_KERNEL_H
#define BENCH_KERNEL_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_ARRAYS = 8 };

enum element { ELEMENT_CHAR, ELEMENT_INT, ELEMENT_FLOAT, ELEMENT_DOUBLE };

enum fill {
    FILL_ZEROS,
    FILL_RANDOM,  /* Reals from 0.5 to 1.5, or integers from 1 to 100. */
    FILL_LETTERS, /* An alphabet of four, so that letters often match. */
    FILL_DOMINANT /* A symmetric, diagonally dominant matrix: it factors without pivoting. */
};

struct array {
    const char *symbol; /* The kernel's global array, or null for an argument. */
    enum element element;
    size_t count; /* Zero in an unused slot. */
    enum fill fill;
};

typedef void (*entry_point)(void);

struct kernel {
    const char *function;
    /* Describe in ARRAYS the data for size N. */
    void (*declare)(long n, struct array *arrays);
    /* Call ENTRY CALLS times, each time on the next MAX_ARRAYS of ADDRESSES. */
    void (*call)(entry_point entry, long n, void *const *addresses, size_t calls);
    long small_size, large_size; /* Zero if the kernel has no such size. */
    bool fixed;                  /* The size is a compile-time constant. */
};

#endif
