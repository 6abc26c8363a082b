/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the plugin did in one build, from the log of weft/tuning.h. */
#ifndef WEFT_TUNER_REWRITES_H
#define WEFT_TUNER_REWRITES_H

#include <stdbool.h>

#include "weft/arena.h"

struct rewrite {
    const char *function, *pass, *remark;
};

struct rewrites {
    int compilations;
    VEC(struct rewrite) all; /* sorted, so that a parallel build gives the same */
};

struct rewrites rewrites_read(struct arena *arena, const char *path);
/* If so, two builds have the same code as far as Weft is concerned. */
bool rewrites_match(const struct rewrites *a, const struct rewrites *b);
/* A null FUNCTION stands for any. */
bool rewrites_have(const struct rewrites *rewrites, const char *function, const char *pass);

#endif
