/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a kernel's file says what to run it on:

       BENCHMARK(transpose, SIZES(100, 3000), n, RANDOM(double, n, n), ZEROS(double, n, n));

   names the function, the values of n in and out of cache, and the arguments of the call.
   The compilers under test see none of this.  The file is compiled once more, with -DDESCRIBE,
   into the description that the runner loads, so the call is checked against the prototype and
   can never be inlined. */
#ifndef BENCH_DESCRIBE_H
#define BENCH_DESCRIBE_H

/* A kernel whose size is a constant is compiled once for each size class. */
#ifdef LARGE
#define BY_SIZE(small, large) (large)
#else
#define BY_SIZE(small, large) (small)
#endif

#ifndef DESCRIBE

#define BENCHMARK(function, ...) _Static_assert(1, #function)
#define BENCHMARK_GLOBALS(function, ...) _Static_assert(1, #function)

#else

#include "runner/kernel.h"

#define SIZES(small, large) .small_size = (small), .large_size = (large)
#define AT_MOST(limit, value) ((value) < (limit) ? (value) : (limit))

/* An array, by its element type and up to four dimensions. */
#define ZEROS(type, ...) ARRAY(__COUNTER__, NULL, type, VOLUME(__VA_ARGS__, 1, 1, 1, 1), FILL_ZEROS)
#define RANDOM(type, ...)                                                                          \
    ARRAY(__COUNTER__, NULL, type, VOLUME(__VA_ARGS__, 1, 1, 1, 1), FILL_RANDOM)
#define LETTERS(count) ARRAY(__COUNTER__, NULL, char, count, FILL_LETTERS)
#define DOMINANT(type, side) ARRAY(__COUNTER__, NULL, type, (side) * (side), FILL_DOMINANT)
#define GLOBAL(type, name, fill) ARRAY(__COUNTER__, #name, type, sizeof(name) / sizeof(type), fill)

#define BENCHMARK(function, sizes, ...)                                                            \
    DEFINE_DECLARE(__VA_ARGS__)                                                                    \
    DEFINE_CALL(function, __VA_ARGS__)                                                             \
    const struct kernel kernel = {#function, declare, call, sizes}

/* For a function without parameters that works on global arrays of a constant size. */
#define BENCHMARK_GLOBALS(function, size, ...)                                                     \
    DEFINE_DECLARE(__VA_ARGS__)                                                                    \
    DEFINE_CALL(function, )                                                                        \
    const struct kernel kernel = {#function, declare, call,                                        \
                                  SIZES(BY_SIZE(size, 0), BY_SIZE(0, size)), .fixed = true}

/* The arguments are expanded twice: to list the arrays, and to pass their addresses. */
#define ARRAY(slot, symbol, type, count, fill)                                                     \
    (declaring ? declare_array(&arrays[slot], symbol, ELEMENT_OF(type), count, fill)               \
               : addresses[slot])

#define VOLUME(a, b, c, d, ...) ((size_t)(a) * (b) * (c) * (d))

#define ELEMENT_OF(type)                                                                           \
    _Generic((type)0, char                                                                         \
             : ELEMENT_CHAR, int                                                                   \
             : ELEMENT_INT, float                                                                  \
             : ELEMENT_FLOAT, double                                                               \
             : ELEMENT_DOUBLE)

#define DEFINE_DECLARE(...)                                                                        \
    static void declare(long n, struct array *arrays)                                              \
    {                                                                                              \
        const bool declaring = true;                                                               \
        void *const *addresses = NULL;                                                             \
        evaluate(n, __VA_ARGS__);                                                                  \
    }

#define DEFINE_CALL(function, ...)                                                                 \
    static void call(entry_point entry, long n, void *const *addresses, size_t calls)              \
    {                                                                                              \
        const bool declaring = false;                                                              \
        struct array *arrays = NULL;                                                               \
        (void)declaring, (void)arrays, (void)n;                                                    \
        for (; calls > 0; calls--, addresses += MAX_ARRAYS)                                        \
            ((__typeof__(function) *)entry)(__VA_ARGS__);                                          \
    }

static inline void evaluate(long first, ...)
{
    (void)first;
}

static inline void *declare_array(struct array *array, const char *symbol, enum element element,
                                  size_t count, enum fill fill)
{
    *array = (struct array){symbol, element, count, fill};
    return NULL;
}

#endif
#endif
