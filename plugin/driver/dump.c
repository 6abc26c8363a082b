/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file that `dump=` writes for one stage. */
#include "dump.h"

#include <errno.h>
#include <string.h>

#include "spelling.h"
#include "weft/host.h"

static void fail(struct dump *dump, struct arena *arena)
{
    const char *reason = strerror(errno);
    dump->failed = true;
    host_error(arena_format(arena, "cannot write the dump file %s: %s",
                            spelling_quote(arena, dump->path), reason));
}

static void print_heading(struct arena *arena, FILE *file, const struct pass_set *passes)
{
    struct arena_mark mark = arena_mark(arena);
    if (host_current_function())
        fprintf(file, "\n;; Function %s (%s)\n",
                host_function_names(arena, host_current_function()).qualified,
                host_function_symbol());
    else
        fputs("\n;; The whole unit\n", file);
    arena_release(arena, mark);
    fputs(";; Enabled:", file);
    for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
        if (passes->has[pass])
            fprintf(file, " %s", pass_name(pass));
    fputs("\n\n", file);
}

FILE *dump_begin_function(struct dump *dump, struct arena *arena, const char *name,
                          const struct pass_set *passes)
{
    if (dump->failed)
        return NULL;
    bool is_first = !dump->path;
    if (is_first)
        dump->path = arena_format(arena, "%s.%s", host_dump_base(), name);
    FILE *file = fopen(dump->path, is_first ? "w" : "a");
    if (!file) {
        fail(dump, arena);
        return NULL;
    }
    /* A dump is wanted most when the compiler crashes in the middle of it. */
    setvbuf(file, NULL, _IOLBF, BUFSIZ);
    print_heading(arena, file, passes);
    return file;
}

void dump_end_function(struct dump *dump, struct arena *arena, FILE *file)
{
    /* One more write gives errno the cause of any earlier failure. */
    bool incomplete = fputc('\n', file) == EOF || ferror(file);
    if (fclose(file) != 0 || incomplete)
        fail(dump, arena);
}
