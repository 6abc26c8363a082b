/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The user's words in messages: quoting them, and finding what was meant. */
#ifndef WEFT_DRIVER_SPELLING_H
#define WEFT_DRIVER_SPELLING_H

#include "weft/arena.h"

/* TEXT in quotes, with control characters escaped so that it cannot forge a line of output. */
const char *spelling_quote(struct arena *arena, const char *text);

/* The same without the quotes. */
const char *spelling_escape(struct arena *arena, const char *text);

/* The insertions, deletions, replacements and swaps of neighbours that turn A into B. */
int spelling_distance(struct arena *arena, const char *a, const char *b);

/* The search for the valid word nearest to TYPED.  Start with BEST null. */
struct spelling {
    const char *typed;
    const char *best;
    int distance;
};

void spelling_consider(struct arena *arena, struct spelling *search, const char *valid);
/* The end of a message, such as "did you mean 'tile'?". */
const char *spelling_advice(struct arena *arena, const struct spelling *search);

#endif
