/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a generated nest program is linked with.  The program holds one kernel and a table of
   calls; the run-time support lays out the arrays of each call and prints a checksum. */
#ifndef RANDOM_NEST_RUNTIME_H
#define RANDOM_NEST_RUNTIME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

enum { SIZES = 4, MAX_RANK = 4, MAX_ARRAYS = 12 };

/* The magnitude of integer data in a program that asks for small_data. */
enum { SMALL_DATA_LIMIT = 11 };

enum type { I8, U8, I16, U16, I32, U32, I64, U64, F32, F64 };

static inline size_t type_size(enum type type)
{
    static const size_t sizes[] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    return sizes[type];
}

enum row_order { ROWS_FORWARD, ROWS_BACKWARD, ROWS_SHUFFLED, ROWS_COINCIDING };

/* Where one array lies in one call.  Distances are in elements. */
struct placement {
    long first, end;       /* the kernel may touch just these, counted from the array's pointer */
    int host;              /* the array whose mapping it shares: itself or an earlier one */
    long shift;            /* from the host's pointer to its own */
    bool at_end;           /* of a host: the unmapped page is right after it, not right before */
    bool read_only;        /* of a host */
    long extent[MAX_RANK]; /* of the dimensions that are passed at run time */
    int rows;              /* the length of its table of row pointers, if it has one */
    enum row_order row_order;
};

struct call {
    long size[SIZES];
    int factor;      /* the source of a loop invariant that is sometimes zero */
    bool overwrites; /* the kernel's stray pointer aims at one of its own bounds or bases */
    struct placement array[MAX_ARRAYS];
};

struct array_facts {
    enum type type;
    int members;    /* numbers in an element */
    bool has_rows;  /* passed as a table of row pointers */
    void *variable; /* where it is, if the program declares it */
    size_t variable_size;
};

struct program {
    void (*enter)(const struct call *call, void *const *arrays);
    const struct call *calls;
    int call_count;
    const struct array_facts *arrays;
    int array_count;
    bool small_data;
};

/* Makes every call, or only the one whose number is the first argument. */
int run_program(const struct program *program, int argc, char **argv);

/* Add a value to the checksum of the current call. */
void keep_integer(uint64_t value);
void keep_real(double value);

#endif
