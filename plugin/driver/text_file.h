/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Reading a small text file, however an editor has saved it. */
#ifndef WEFT_DRIVER_TEXT_FILE_H
#define WEFT_DRIVER_TEXT_FILE_H

#include "weft/arena.h"

enum { MAX_TEXT_BYTES = 1 << 20 };

struct text {
    const char *bytes;
    size_t size;
};

/* Returns why PATH cannot be read, or null. */
const char *text_read(struct arena *arena, const char *path, struct text *text);
/* From UTF-16, with or without a byte-order mark, to UTF-8 without one.  Each line then ends in a
   newline alone, and no-break spaces are plain ones.  Other bytes stay as they are. */
struct text text_normalize(struct arena *arena, struct text raw);

#endif
