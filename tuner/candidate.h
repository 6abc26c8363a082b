/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A choice of settings, and the config file that says it. */
#ifndef WEFT_TUNER_CANDIDATE_H
#define WEFT_TUNER_CANDIDATE_H

#include <stdbool.h>

#include "weft/arena.h"

struct setting {
    const char *function; /* a symbol; null for all */
    const char *key, *value;
};

/* The defaults when zeroed. */
struct candidate {
    VEC(struct setting) settings;
};

/* BASE, with SETTING in place of any that says otherwise. */
struct candidate candidate_with(struct arena *arena, const struct candidate *base,
                                struct setting setting);
bool candidate_has(const struct candidate *candidate, struct setting setting);
const char *setting_describe(struct arena *arena, struct setting setting);

/* Replaces PATH all at once, or not at all.  Returns why not, or null.  COMMENT may be null. */
const char *candidate_write(struct arena *arena, const struct candidate *candidate,
                            const char *comment, const char *path);

#endif
