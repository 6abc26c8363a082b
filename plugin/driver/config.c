/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parser of the config file.  docs/steering.md describes the format. */
#include "config.h"

#include <string.h>

#include "settings.h"
#include "spelling.h"
#include "weft/host.h"

/* A message that quotes a longer line would help nobody. */
enum { MAX_LINE_BYTES = 4096 };

struct reader {
    struct options *options;
    struct arena *arena;
    bool has_settings, is_in_section;
};

static const char blanks[] = " \t\f\v";

static char *trimmed(char *text)
{
    text += strspn(text, blanks);
    for (char *end = text + strlen(text); end > text && strchr(blanks, end[-1]);)
        *--end = '\0';
    return text;
}

static char *unquoted(char *text)
{
    size_t length = strlen(text);
    if (length < 2 || text[0] != text[length - 1] || !strchr("\"'", text[0]))
        return text;
    text[length - 1] = '\0';
    return trimmed(text + 1);
}

static bool is_capital(char letter)
{
    return letter >= 'A' && letter <= 'Z';
}

/* Not by the locale, in which the lower case of I may be another letter. */
static char *lowered(char *text)
{
    for (char *letter = text; *letter; letter++)
        if (is_capital(*letter))
            *letter = (char)(*letter - 'A' + 'a');
    return text;
}

static void drop_comment(char *line)
{
    for (char *at = line; *at; at++)
        if (*at == '#' || (*at == ';' && (at == line || strchr(blanks, at[-1])))) {
            *at = '\0';
            return;
        }
}

/* Takes the blanks from around the items of a list. */
static char *tightened(char *list)
{
    char *out = list;
    for (const char *in = list; *in; in++)
        if (!strchr(blanks, *in) || (out > list && out[-1] != ',' && in[strspn(in, blanks)] != ','))
            *out++ = *in;
    *out = '\0';
    return list;
}

/* GLOBS, which are in lower case, for names in any case. */
static const char *for_any_case(struct arena *arena, const char *globs)
{
    char *pattern = arena_alloc(arena, strlen("[aA]") * strlen(globs) + 1), *out = pattern;
    while (*globs) {
        const char *close = globs[0] == '[' && globs[1] ? strchr(globs + 2, ']') : NULL;
        bool is_letter = *globs >= 'a' && *globs <= 'z';
        size_t length = close ? (size_t)(close - globs) - 1 : 1;
        const char *set = close ? globs + 1 : globs;
        if (!close && !is_letter) {
            *out++ = *globs++;
            continue;
        }
        *out++ = '[';
        for (size_t i = 0; i < length; i++)
            *out++ = set[i];
        for (size_t i = *set == '!' || *set == '^'; i < length; i++)
            *out++ = (char)(set[i] >= 'a' && set[i] <= 'z' ? set[i] - 'a' + 'A' : set[i]);
        *out++ = ']';
        globs = close ? close + 1 : globs + 1;
    }
    return pattern;
}

static const char *read_heading(struct reader *reader, char *line)
{
    size_t last = strlen(line) - 1;
    if (line[last] != ']')
        return arena_format(reader->arena, "%s lacks its ']'", spelling_quote(reader->arena, line));
    line[last] = '\0';
    struct section section = {0};
    const char *error = options_split_list(
        reader->arena, for_any_case(reader->arena, tightened(trimmed(line + 1))), &section.globs);
    if (error)
        return "a section needs the names of functions, as in '[multiply*]'";
    vec_push(reader->arena, &reader->options->sections, section);
    reader->is_in_section = true;
    return NULL;
}

static const char *read_version(struct reader *reader, const char *value)
{
    if (reader->has_settings || reader->is_in_section)
        return "'version' must come first";
    if (value && strcmp(value, WEFT_CONFIG_VERSION) == 0)
        return NULL;
    return arena_format(reader->arena, "this Weft reads version %s of the format, not %s",
                        WEFT_CONFIG_VERSION, spelling_quote(reader->arena, value ? value : ""));
}

static const char *read_setting(struct reader *reader, char *line)
{
    char *equals = strchr(line, '=');
    if (equals)
        *equals = '\0';
    const char *key = trimmed(line),
               *value = equals ? tightened(unquoted(trimmed(equals + 1))) : NULL;
    if (strcmp(key, "version") == 0)
        return read_version(reader, value);
    if (value && (strcmp(key, "only") == 0 || strcmp(key, "skip") == 0))
        value = for_any_case(reader->arena, value);
    const char *setting = value ? arena_format(reader->arena, "%s=%s", key, value) : key;
    reader->has_settings = true;
    if (!reader->is_in_section)
        return settings_apply(reader->options, setting);
    vec_push(reader->arena, &vec_last(&reader->options->sections).settings, setting);
    struct options scratch = options_default(reader->arena);
    return settings_apply(&scratch, setting);
}

static const char *read_line(struct reader *reader, const char *start, size_t length)
{
    if (memchr(start, '\0', length))
        return "a zero byte; save the file as UTF-8 or UTF-16";
    char *line = arena_format(reader->arena, "%.*s", (int)length, start);
    drop_comment(line);
    line = lowered(trimmed(line));
    if (strlen(line) > MAX_LINE_BYTES)
        return "the line is too long";
    return !*line ? NULL : *line == '[' ? read_heading(reader, line) : read_setting(reader, line);
}

const char *config_parse(struct options *options, const char *name, struct text raw)
{
    struct reader reader = {.options = options, .arena = options->arena};
    struct text text = text_normalize(reader.arena, raw);
    const char *end = text.bytes + text.size;
    int number = 1;
    for (const char *line = text.bytes; line < end; number++) {
        size_t length = (size_t)((const char *)memchr(line, '\n', (size_t)(end - line)) - line);
        const char *error = read_line(&reader, line, length);
        if (error)
            return arena_format(reader.arena, "%s:%d: %s", spelling_escape(reader.arena, name),
                                number, error);
        line += length + 1;
    }
    return NULL;
}

const char *config_read(struct options *options, const char *path)
{
    struct text raw;
    const char *error = text_read(options->arena, path, &raw);
    if (error)
        return arena_format(options->arena, "cannot read the config file %s: %s",
                            spelling_quote(options->arena, path), error);
    return config_parse(options, path, raw);
}
