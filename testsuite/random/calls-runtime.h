/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the programs of gen-calls begin with.  They are C and C++ alike.  With SPLIT, a program is
   compiled twice: with HELPERS for its helpers, and without for the rest. */
#ifndef RANDOM_CALLS_RUNTIME_H
#define RANDOM_CALLS_RUNTIME_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#if !defined SPLIT
#define SHARED(declaration, ...) static declaration __VA_ARGS__
#define LOCAL static
#elif defined HELPERS
#define SHARED(declaration, ...) extern declaration
#define LOCAL
#else
#define SHARED(declaration, ...)                                                                   \
    extern declaration;                                                                            \
    declaration __VA_ARGS__
#define LOCAL
#endif

enum { CELLS = ROWS * COLUMNS, SPAN = 3 * CELLS + COLUMNS };

typedef uint32_t step_function(uint32_t);
struct cell {
    uint32_t whole;
    uint8_t parts[3];
};
struct methods {
    int unused;
    step_function *step;
};

/* A helper's OUT and IN have SPAN elements and may be the same.  N is at most ROWS, M is from 1 to
   COLUMNS, J is below M, AT points to such a number, and STRIDE is from 0 to 3. */
#define PARAMETERS                                                                                 \
    uint32_t *out, const uint32_t *in, int n, int m, int stride, int j, const int *at, int flag,   \
        step_function *step

SHARED(uint32_t events, );
SHARED(int verbose, );
SHARED(uint32_t key_table[8], = {3, 1, 4, 1, 5, 9, 2, 6});
SHARED(struct methods methods, );
SHARED(jmp_buf handler, );

__attribute__((noipa, unused)) static void report(uint32_t event)
{
    events = events * 31 + event;
}

__attribute__((noipa, unused)) static uint32_t digest(const void *memory, size_t size)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sum * 33 + ((const unsigned char *)memory)[i];
    return sum;
}

__attribute__((unused)) static uint32_t add_up(int count, ...)
{
    va_list terms;
    uint32_t sum = 0;
    va_start(terms, count);
    while (count-- > 0)
        sum += va_arg(terms, uint32_t);
    va_end(terms);
    return sum;
}

__attribute__((noinline, unused)) static uint32_t find_key(uint32_t key)
{
    uint32_t place = 0;
    while (place < 8 && key_table[place] != key)
        place++;
    return place;
}

__attribute__((noinline, unused)) static uint32_t mix(uint32_t a, uint32_t b)
{
    return a * a + (b ^ 21);
}

#ifdef __cplusplus
struct scope {
    ~scope()
    {
        report(77);
    }
};
struct shape {
    virtual uint32_t area(uint32_t side) const
    {
        return side * side;
    }
};
struct ring : shape {
    uint32_t area(uint32_t side) const override
    {
        return 3 * side + events % 2;
    }
};
__attribute__((noipa, unused)) static const shape *shape_of(uint32_t kind)
{
    static const shape square;
    static const ring circle;
    return kind & 1 ? &circle : &square;
}
#define SCOPE scope guard;
#define OBJECT(kind) const shape *object = shape_of(kind);
#define AREA(side) object->area(side)
#define THROW() throw 1
#define CATCHING(statement)                                                                        \
    try {                                                                                          \
        statement;                                                                                 \
    } catch (int) {                                                                                \
        report(99);                                                                                \
    }
#else
#define SCOPE
#define OBJECT(kind) const struct methods *object = &methods;
#define AREA(side) object->step(side)
#define THROW() longjmp(handler, 1)
#define CATCHING(statement)                                                                        \
    if (!setjmp(handler))                                                                          \
    statement
#endif

__attribute__((noipa, noreturn, unused)) static void fail(uint32_t event)
{
    report(event);
    THROW();
}

#endif
