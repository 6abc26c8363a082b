/* SPDX-License-Identifier: GPL-3.0-or-later */
#define _POSIX_C_SOURCE 200809L
#include "system.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PAGE_BYTES = 4096 };

void fatal(const char *format, ...)
{
    va_list arguments;
    progress_clear();
    fputs("bench: ", stderr);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    exit(EXIT_FAILURE);
}

void *allocate(size_t bytes)
{
    void *memory = NULL;
    if (posix_memalign(&memory, PAGE_BYTES, bytes) != 0)
        fatal("cannot allocate %zu bytes", bytes);
    return memset(memory, 0, bytes);
}

void *object_open(const char *directory, const char *folder, const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s/%s.so", directory, folder, name);
    void *object = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!object)
        fatal("%s", dlerror());
    return object;
}

void *object_symbol(void *object, const char *name)
{
    void *address = dlsym(object, name);
    if (!address)
        fatal("%s", dlerror());
    return address;
}

void progress_show(const char *name, int done, int total)
{
    fflush(stdout);
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "[%d/%d] %s", done + 1, total, name);
}

void progress_clear(void)
{
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
}
