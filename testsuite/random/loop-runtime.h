/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a program from gen-loop may rely on.  loop-runtime.c calls its kernels. */
#ifndef RANDOM_LOOP_RUNTIME_H
#define RANDOM_LOOP_RUNTIME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_TRIPS = 130, MAX_STRIDE = 5 };

struct counters {
    uint32_t count, total, flags, step;
};

struct writer {
    uint8_t *out; /* has room for n bytes */
    size_t position;
    uint32_t check;
};

/* The arguments of one call.  Each array has an unmapped page at one end, unless it lies inside
   another.  Whatever only the body of a loop may use is null or zero if the loop runs no trips. */
#define ARGUMENTS(X, T)                                                                            \
    X(int, n)            /* the trips, at most MAX_TRIPS */                                        \
    X(T, first)          /* the counter's first value */                                           \
    X(T, bound)          /* what it is compared with */                                            \
    X(int, step)         /* positive */                                                            \
    X(T, low)            /* near FIRST */                                                          \
    X(T, high)           /* near BOUND */                                                          \
    X(uint32_t, x)       /* anything */                                                            \
    X(uint32_t, y)       /* anything */                                                            \
    X(int, mode)         /* from -1 to 8 */                                                        \
    X(int, few)          /* from 0 to 3 */                                                         \
    X(int, z)            /* zero, or positive */                                                   \
    X(int, big)          /* BIG * BIG overflows if Z is zero */                                    \
    X(uint32_t *, maybe) /* null if Z is zero */                                                   \
    X(int64_t, m)        /* a divisor of 32 or 64 bits; not -1 if the counter meets its minimum */ \
    X(int64_t, d)        /* likewise, and never -1 */                                              \
    X(int, length)       /* from 1 to n */                                                         \
    X(int, base)         /* BASE + k * SCALE just fits, for k below n */                           \
    X(int, scale)                                                                                  \
    X(int64_t, wide_base)                                                                          \
    X(int64_t, wide_scale)                                                                         \
    X(int, stride)      /* from 0 to MAX_STRIDE */                                                 \
    X(int, shift)       /* from -2 to 2 */                                                         \
    X(int, limit)       /* not negative */                                                         \
    X(uint32_t *, a)    /* n elements */                                                           \
    X(uint32_t *, b)    /* n elements */                                                           \
    X(uint8_t *, bytes) /* n elements */                                                           \
    X(uint32_t *, grid) /* (n - 1) * STRIDE + 1 elements */                                        \
    X(uint32_t *, held) /* LIMIT elements */                                                       \
    X(uint32_t *, p)                                                                               \
    X(uint32_t *, q)                                                                               \
    X(uint32_t *, frozen) /* read-only */                                                          \
    X(struct counters *, s)                                                                        \
    X(struct writer *, w)

#define AS_MEMBER(type, name) type name;
#define AS_LOCAL(type, name) type name = (type)given->name;

struct arguments {
    ARGUMENTS(AS_MEMBER, uint64_t)
};

enum relation { EXCLUSIVE, INCLUSIVE, UNEQUAL };

/* A function, and how its loop counts. */
struct kernel {
    uint64_t (*run)(const struct arguments *given);
    int bits;
    bool is_signed, starts_at_zero, descends;
    int step; /* 0: the argument */
    enum relation relation;
};

/* The program defines these.  The last kernel is null. */
extern const struct kernel kernels[];

extern uint32_t global, table[16];
extern volatile uint32_t ticks;

/* Prints its arguments and the state of memory, and ends the call. */
_Noreturn void fail(int check, int64_t index, uint64_t value);
/* Fails if VALUE is zero. */
void insist(int value);
/* Reads and changes "global". */
void disturb(uint32_t value);
__attribute__((const)) uint32_t quotient(uint32_t dividend, uint32_t divisor);
__attribute__((pure)) uint32_t peek(const uint32_t *cell);

#endif
