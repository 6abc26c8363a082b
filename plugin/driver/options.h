/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The user's choices, and the parser of the arguments that make them. */
#ifndef WEFT_DRIVER_OPTIONS_H
#define WEFT_DRIVER_OPTIONS_H

#include "tables.h"

struct pass_set {
    bool has[PASS_COUNT];
};

typedef VEC(const char *) word_list;

/* A part of a config file. */
struct section {
    word_list globs, settings;
};

enum { NO_LIMIT = -1 };

struct options {
    struct arena *arena;
    /* `enable` and `disable` are kept apart from `passes`, which they amend wherever it stands. */
    struct pass_set passes, enabled, disabled;
    /* Those of `passes` and `enable` that some word other than `default` names. */
    struct pass_set requested;
    /* The user's own sequence of redundancy passes; empty if Weft's is to run. */
    VEC(enum pass_id) order;
    struct pass_set dumped;
    word_list only, skip;
    VEC(struct section) sections;
    long limit;
    long params[PARAM_COUNT];
    bool has_passes; /* `passes` was given */
    bool force, replace, verify, help, version;
};

/* An argument that is not a parameter. */
struct argument_row {
    const char *key;
    /* What stands for the value in the help.  Null for a flag. */
    const char *placeholder;
    /* Takes the value; returns an error or null.  A flag sets the bool at FLAG_OFFSET instead. */
    const char *(*take)(struct options *options, const char *value);
    size_t flag_offset;
    const char *summary;
};

/* Ends with a null key. */
extern const struct argument_row argument_table[];

/* The choices when there are no arguments.  Words and errors will live in ARENA. */
struct options options_default(struct arena *arena);

/* Applies KEY=VALUE, or KEY alone if VALUE is null.  Returns what is wrong with it, or null. */
const char *options_parse(struct options *options, const char *key, const char *value);

/* One that can be changed without changing OPTIONS. */
struct options options_copy(const struct options *options);
/* Stores TEXT, a whole decimal number in that range, in RESULT.  Returns what is wrong, or null. */
const char *options_parse_number(struct arena *arena, const char *text, long minimum, long maximum,
                                 long *result);
/* Appends the items of the comma-separated TEXT to WORDS.  Returns what is wrong, or null. */
const char *options_split_list(struct arena *arena, const char *text, word_list *words);

bool options_select(const struct options *options, enum pass_id pass);

#endif
