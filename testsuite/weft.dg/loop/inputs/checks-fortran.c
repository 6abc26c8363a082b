/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The main program of checks.f90. */
#include <stdarg.h>

#include "guarded.h"

typedef void kernel(int *a, int *b, const int *size, const int *n);
kernel smooth, sections;

/* Stands in for the library's. */
void _gfortran_runtime_error_at(const char *where, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)where;
    vprintf(format, arguments);
    va_end(arguments);
    fail(0);
}

static KERNEL void call(kernel *run, int size, int n)
{
    reset_memory();
    if (setjmp(after_failure) == 0)
        run(memory.ints, memory.ints + 500, &size, &n);
    note_memory();
    report("");
}

int main(void)
{
    for (int n = 0; n < 44; n++) {
        call(smooth, 40, n);
        call(sections, 40, n);
    }
}
