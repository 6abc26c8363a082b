/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The file that `dump=` writes for one stage. */
#ifndef WEFT_DRIVER_DUMP_H
#define WEFT_DRIVER_DUMP_H

#include "options.h"

/* Not yet written when zeroed. */
struct dump {
    const char *path;
    bool failed;
};

/* Opens the dump of the stage NAME and heads the current function's part of it, which PASSES may
   act on.  Null after an error, which is reported once.  ARENA must live as long as DUMP. */
FILE *dump_begin_function(struct dump *dump, struct arena *arena, const char *name,
                          const struct pass_set *passes);
void dump_end_function(struct dump *dump, struct arena *arena, FILE *file);

#endif
