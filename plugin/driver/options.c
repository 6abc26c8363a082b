/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parser of -fplugin-arg-weft-KEY[=VALUE]. */
#include "options.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "config.h"
#include "spelling.h"

static bool same(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

const char *options_parse_number(struct arena *arena, const char *text, long minimum, long maximum,
                                 long *result)
{
    /* strtol alone would let blanks, a sign and a tail through. */
    bool only_digits = text[strspn(text, "0123456789")] == '\0';
    errno = 0;
    long number = strtol(text, NULL, 10);
    if (!only_digits || errno || number < minimum || number > maximum)
        return arena_format(arena, "%s is not a whole number from %ld to %ld",
                            spelling_quote(arena, text), minimum, maximum);
    *result = number;
    return NULL;
}

const char *options_split_list(struct arena *arena, const char *text, word_list *words)
{
    for (const char *item = text;; item++) {
        size_t length = strcspn(item, ",");
        if (length == 0)
            return arena_format(arena, "%s has an empty item", spelling_quote(arena, text));
        vec_push(arena, words, arena_format(arena, "%.*s", (int)length, item));
        item += length;
        if (*item == '\0')
            return NULL;
    }
}

static bool word_names_pass(const char *word, const struct pass_row *pass)
{
    return same(word, pass->name) || same(word, family_names[pass->family]) || same(word, "all") ||
           (same(word, "default") && (pass->flags & PASS_DEFAULT));
}

static const char *check_pass_word(struct arena *arena, const char *word)
{
    struct spelling search = {.typed = word};
    for (int pass = 0; pass < PASS_COUNT; pass++)
        spelling_consider(arena, &search, pass_table[pass].name);
    for (int family = 0; family < FAMILY_COUNT; family++)
        spelling_consider(arena, &search, family_names[family]);
    spelling_consider(arena, &search, "default");
    spelling_consider(arena, &search, "all");
    spelling_consider(arena, &search, "none");
    if (search.distance == 0)
        return NULL;
    return arena_format(arena, "unknown pass %s; %s", spelling_quote(arena, word),
                        spelling_advice(arena, &search));
}

/* Puts the passes that TEXT names into SET, or takes them out of it. */
static const char *mark_passes(struct arena *arena, const char *text, struct pass_set *set,
                               bool member)
{
    word_list words = {0};
    const char *error = options_split_list(arena, text, &words);
    for (int i = 0; i < words.count && !error; i++) {
        error = check_pass_word(arena, words.items[i]);
        for (int pass = 0; pass < PASS_COUNT; pass++)
            if (word_names_pass(words.items[i], &pass_table[pass]))
                set->has[pass] = member;
    }
    return error;
}

/* Keeps the order of the redundancy passes in TEXT, if it names any of them. */
static void note_order(struct options *options, const char *text)
{
    word_list words = {0};
    options_split_list(options->arena, text, &words);
    bool names_one = false;
    options->order = (__typeof__(options->order)){0};
    vec_each (word, &words)
        for (enum pass_id pass = 0; pass < PASS_COUNT; pass++)
            if (pass_table[pass].family == FAMILY_REDUNDANCY &&
                word_names_pass(*word, &pass_table[pass])) {
                vec_push(options->arena, &options->order, pass);
                names_one |= same(*word, pass_table[pass].name);
            }
    if (!names_one)
        options->order.count = 0;
}

static void note_requests(struct options *options, const char *text)
{
    word_list words = {0};
    options_split_list(options->arena, text, &words);
    vec_each (word, &words)
        for (int pass = 0; pass < PASS_COUNT; pass++)
            if (!same(*word, "default") && word_names_pass(*word, &pass_table[pass]))
                options->requested.has[pass] = true;
}

static const char *take_passes(struct options *options, const char *value)
{
    for (int pass = 0; pass < PASS_COUNT; pass++)
        options->requested.has[pass] &= options->enabled.has[pass];
    note_requests(options, value);
    note_order(options, value);
    options->passes = (struct pass_set){0};
    options->has_passes = true;
    return mark_passes(options->arena, value, &options->passes, true);
}

static const char *take_enable(struct options *options, const char *value)
{
    note_requests(options, value);
    const char *error = mark_passes(options->arena, value, &options->enabled, true);
    return error ? error : mark_passes(options->arena, value, &options->disabled, false);
}

static const char *take_disable(struct options *options, const char *value)
{
    return mark_passes(options->arena, value, &options->disabled, true);
}

static const char *take_dump(struct options *options, const char *value)
{
    return mark_passes(options->arena, value, &options->dumped, true);
}

static const char *take_limit(struct options *options, const char *value)
{
    return options_parse_number(options->arena, value, 0, INT_MAX, &options->limit);
}

static const char *take_only(struct options *options, const char *value)
{
    return options_split_list(options->arena, value, &options->only);
}

static const char *take_skip(struct options *options, const char *value)
{
    return options_split_list(options->arena, value, &options->skip);
}

#define VALUE(placeholder, take) placeholder, take, 0
#define FLAG(field) NULL, NULL, offsetof(struct options, field)

const struct argument_row argument_table[] = {
    {"passes", VALUE("LIST", take_passes), "run just these passes"},
    {"enable", VALUE("LIST", take_enable), "run these passes too"},
    {"disable", VALUE("LIST", take_disable), "do not run these passes"},
    {"force", FLAG(force), "skip the judgement of gain, never legality or the budgets"},
    {"replace", FLAG(replace), "switch off GCC's counterpart of each enabled pass"},
    {"verify", FLAG(verify), "run GCC's verifiers and Weft's own checks on what was rewritten"},
    {"limit", VALUE("N", take_limit), "stop after N rewrites in the translation unit"},
    {"only", VALUE("GLOB", take_only), "work only on the functions that match"},
    {"skip", VALUE("GLOB", take_skip), "leave the functions that match alone"},
    {"dump", VALUE("LIST", take_dump), "write these passes' analyses beside GCC's dump files"},
    {"config", VALUE("FILE", config_read),
     "read arguments from FILE, for all functions or for some"},
    {"help", FLAG(help), "list the arguments, passes and parameters"},
    {"version", FLAG(version), "print Weft's version and the GCC it was built for"},
    {0},
};

static const char *apply_argument(struct options *options, const struct argument_row *argument,
                                  const char *value)
{
    struct arena *arena = options->arena;
    if (argument->take && (!value || !*value))
        return arena_format(arena, "needs a value, as in '%s=%s'", argument->key,
                            argument->placeholder);
    if (argument->take)
        return argument->take(options, value);
    if (value)
        return arena_format(arena, "takes no value, but was given %s",
                            spelling_quote(arena, value));
    *(bool *)((char *)options + argument->flag_offset) = true;
    return NULL;
}

static const char *parse_word(struct arena *arena, const struct param_row *param, const char *text,
                              long *result)
{
    if (!text || !*text)
        return arena_format(arena, "needs a value: %s", param_range_text(arena, param));
    const char *word;
    for (long i = 0; (word = param_word(arena, param, i)); i++)
        if (same(text, word)) {
            *result = i;
            return NULL;
        }
    return arena_format(arena, "%s is not %s", spelling_quote(arena, text),
                        param_range_text(arena, param));
}

static const char *apply_param(struct options *options, enum param_id id, const char *value)
{
    const struct param_row *param = &param_table[id];
    if (param->words)
        return parse_word(options->arena, param, value, &options->params[id]);
    if (!value || !*value)
        return arena_format(options->arena, "needs a value, a whole number from %ld to %ld",
                            param->minimum, param->maximum);
    return options_parse_number(options->arena, value, param->minimum, param->maximum,
                                &options->params[id]);
}

static const char *unknown_key(struct arena *arena, const char *key)
{
    const char *quoted = spelling_quote(arena, key);
    for (int pass = 0; pass < PASS_COUNT; pass++)
        if (same(key, pass_table[pass].name))
            return arena_format(arena, "unknown argument %s; did you mean 'enable=%s'?", quoted,
                                key);

    struct spelling search = {.typed = key};
    for (const struct argument_row *argument = argument_table; argument->key; argument++)
        spelling_consider(arena, &search, argument->key);
    for (int param = 0; param < PARAM_COUNT; param++)
        spelling_consider(arena, &search, param_table[param].name);
    return arena_format(arena, "unknown argument %s; %s", quoted, spelling_advice(arena, &search));
}

static const char *blame(struct arena *arena, const char *key, const char *error)
{
    return error ? arena_format(arena, "argument '%s': %s", key, error) : NULL;
}

const char *options_parse(struct options *options, const char *key, const char *value)
{
    for (const struct argument_row *argument = argument_table; argument->key; argument++)
        if (same(key, argument->key)) {
            const char *error = apply_argument(options, argument, value);
            /* An error in a file begins with its place. */
            return argument->take == config_read && value && *value
                       ? error
                       : blame(options->arena, key, error);
        }
    for (enum param_id param = 0; param < PARAM_COUNT; param++)
        if (same(key, param_table[param].name))
            return blame(options->arena, key, apply_param(options, param, value));
    return unknown_key(options->arena, key);
}

struct options options_default(struct arena *arena)
{
    struct options options = {.arena = arena, .limit = NO_LIMIT};
    for (int pass = 0; pass < PASS_COUNT; pass++)
        options.passes.has[pass] = pass_table[pass].flags & PASS_DEFAULT;
    for (int param = 0; param < PARAM_COUNT; param++)
        options.params[param] = param_table[param].initial;
    return options;
}

struct options options_copy(const struct options *options)
{
    struct options copy = *options;
    /* A full vector moves when it grows. */
    copy.only.capacity = copy.only.count;
    copy.skip.capacity = copy.skip.count;
    return copy;
}

bool options_select(const struct options *options, enum pass_id pass)
{
    return (options->passes.has[pass] || options->enabled.has[pass]) &&
           !options->disabled.has[pass];
}
