/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arguments that hold for some functions only. */
#include "settings.h"

#include <string.h>

const char *settings_join(struct arena *arena, const word_list *settings)
{
    size_t size = 1;
    vec_each (setting, settings)
        size += strlen(*setting) + 1;
    char *text = settings->count > 0 ? arena_alloc(arena, size) : NULL, *end = text;
    vec_each (setting, settings)
        end += sprintf(end, "%s\n", *setting);
    return text;
}

static const char blanks[] = " \t\n";

/* A comma is part of a list, as in "disable=tile,jam", unless a key comes after it. */
static bool comma_ends_setting(const char *comma)
{
    const char *word = comma + 1 + strspn(comma + 1, blanks);
    size_t length = strcspn(word, ", \t\n=");
    if (word[length + strspn(word + length, blanks)] == '=')
        return true;
    for (const struct argument_row *row = argument_table; row->key; row++)
        if (strlen(row->key) == length && strncmp(word, row->key, length) == 0)
            return true;
    return length == 0;
}

const char *settings_of_attribute(struct arena *arena, const char *words)
{
    char *lines = arena_alloc(arena, strlen(words) + 1), *out = lines;
    for (const char *in = words; *in; in++) {
        bool is_blank = strchr(blanks, *in), follows_word = out > lines && !strchr("\n=,", out[-1]);
        char next = in[strspn(in, blanks)];
        if (!is_blank && !(*in == ',' && comma_ends_setting(in)))
            *out++ = *in;
        else if (follows_word && (!is_blank || (next != '=' && next != ',')))
            *out++ = '\n';
    }
    return lines;
}

static const char *apply_line(struct options *options, char *line)
{
    char *value = strchr(line, '=');
    if (value)
        *value++ = '\0';
    else if (strcmp(line, "off") == 0)
        return options_parse(options, "disable", "all");
    if (strcmp(line, "config") == 0 || strcmp(line, "help") == 0 || strcmp(line, "version") == 0)
        return arena_format(options->arena, "'%s' belongs on the command line", line);
    return options_parse(options, line, value);
}

const char *settings_apply(struct options *options, const char *settings)
{
    const char *first_error = NULL;
    while (*(settings += strspn(settings, "\n"))) {
        size_t length = strcspn(settings, "\n");
        struct options trial = *options;
        const char *error =
            apply_line(&trial, arena_format(options->arena, "%.*s", (int)length, settings));
        if (!error)
            *options = trial;
        first_error = first_error ? first_error : error;
        settings += length;
    }
    return first_error;
}
