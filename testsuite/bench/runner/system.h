/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Services that end the run with a message when they fail, and the progress line. */
#ifndef BENCH_SYSTEM_H
#define BENCH_SYSTEM_H

#include <stddef.h>

_Noreturn void fatal(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Zeroed memory that starts on a page; release it with free. */
void *allocate(size_t bytes);

/* Load DIRECTORY/FOLDER/NAME.so; release it with dlclose. */
void *object_open(const char *directory, const char *folder, const char *name);
void *object_symbol(void *object, const char *name);

/* On a terminal, say what is being measured until the next row is printed. */
void progress_show(const char *name, int done, int total);
void progress_clear(void);

#endif
