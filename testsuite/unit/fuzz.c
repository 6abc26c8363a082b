/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parsers of arguments, attributes, pragmas and config files: known texts, and then mutations
   of them under the sanitizers.  FUZZ_ROUNDS in the environment says how many. */
#include <stdlib.h>

#include "check.h"
#include "driver/config.h"
#include "driver/directives.h"
#include "driver/settings.h"

enum { LONGEST_INPUT = 400, USUAL_ROUNDS = 3000 };

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define TEXT(literal) ((struct text){literal, sizeof(literal) - 1})

static struct arena *arena;
static unsigned long long state = 1;

static const char clean[] = "version=1\ntile-size=20\nskip=a*,b\n[f*,g]\nforce\ndisable=jam,pack\n";

static const char *const pieces[] = {
    "tile",       "interchange", "jam",      "unroll", "fuse",
    "distribute", "off",         "(",        ")",      ",",
    " ",          "\t",          "=",        "[",      "]",
    "[!",         "*",           "\n",       "\r",     "\r\n",
    "#",          ";",           "0",        "64",     "99999999999999999999",
    "-1",         "%s%n",        "version",  "passes", "only",
    "tile-size",  "gvn-method",  "all",      "gvn",    "\xef\xbb\xbf",
    "\xff\xfe",   "\xfe\xff",    "\xc2\xa0", "\xd8",   "\xdc",
    "\x1a",       "\\",          "force",    "config"};

static size_t below(size_t limit)
{
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (size_t)(state >> 33) % limit;
}

/* Exactly as large as it must be, so that the sanitizer sees a read beyond it. */
static char *mutated(const char *sample, size_t *size)
{
    char text[2 * LONGEST_INPUT];
    *size = strlen(sample);
    memcpy(text, sample, *size + 1);
    for (size_t edits = 1 + below(5); edits > 0 && *size < LONGEST_INPUT; edits--) {
        size_t at = below(*size + 1), cut = below(2) * below(*size - at + 1) % 9;
        char byte = (char)below(256);
        const char *piece = below(4) ? pieces[below(COUNT_OF(pieces))] : NULL;
        size_t added = piece ? strlen(piece) : below(2);
        memmove(text + at + added, text + at + cut, *size - at - cut + 1);
        for (size_t i = 0; i < added; i++)
            text[at + i] = piece ? piece[i] : byte;
        *size += added - cut;
    }
    return memcpy(malloc(*size + 1), text, *size + 1);
}

static bool is_one_line(const char *error)
{
    return !error || (*error && !strpbrk(error, "\n\r"));
}

static void fuzz(const char *sample, void (*parse)(char *text, size_t size))
{
    const char *given = getenv("FUZZ_ROUNDS");
    for (long rounds = given ? strtol(given, NULL, 10) : USUAL_ROUNDS; rounds > 0; rounds--) {
        struct arena_mark mark = arena_mark(arena);
        size_t size = 0;
        char *text = mutated(sample, &size);
        parse(text, size);
        free(text);
        arena_release(arena, mark);
    }
}

static void parse_argument(char *text, size_t size)
{
    struct options options = options_default(arena);
    char *equals = memchr(text, '=', size);
    if (equals)
        *equals++ = '\0';
    /* That would read whatever file the text happens to name. */
    if (strcmp(text, "config") != 0)
        CHECK(is_one_line(options_parse(&options, text, equals)));
}

static void parse_attribute(char *text, size_t size)
{
    struct options options = options_default(arena);
    (void)size;
    CHECK(is_one_line(settings_apply(&options, settings_of_attribute(arena, text))));
}

/* What is accepted is spelt in a way that is accepted again. */
static void parse_pragma(char *text, size_t size)
{
    directive_list directives = {0}, again = {0};
    const char *error = directives_parse(arena, text, &directives);
    (void)size;
    CHECK(is_one_line(error));
    for (int i = 0; !error && i < directives.count; i++)
        CHECK(!directives_parse(arena, directives.items[i]->text, &again) &&
              strcmp(vec_last(&again)->text, directives.items[i]->text) == 0);
}

static void parse_config(char *text, size_t size)
{
    struct options options = options_default(arena);
    const char *error = config_parse(&options, "f", (struct text){text, size});
    CHECK(is_one_line(error) && (!error || (strncmp(error, "f:", 2) == 0 && error[2] >= '1')));
}

static void arguments_survive_fuzzing(void)
{
    fuzz("passes=gvn,tile,loop", parse_argument);
    fuzz("tile-size=64", parse_argument);
    fuzz("tile-size = 64, disable=jam, pack force", parse_attribute);
}

static void pragmas_survive_fuzzing(void)
{
    fuzz("tile(32, 64) interchange(k, j), jam(4) off", parse_pragma);
}

static void files_survive_fuzzing(void)
{
    fuzz(clean, parse_config);
}

/* All that a config file says, or its error. */
static const char *meaning_of(struct text text)
{
    struct options options = options_default(arena);
    const char *error = config_parse(&options, "f", text);
    if (error)
        return error;
    const char *meaning = arena_format(arena, "%ld %s", options.params[PARAM_TILE_SIZE],
                                       settings_join(arena, &options.skip));
    vec_each (section, &options.sections)
        meaning = arena_format(arena, "%s%s%s", meaning, settings_join(arena, &section->globs),
                               settings_join(arena, &section->settings));
    return meaning;
}

static struct text in_utf16(const char *text, bool is_big_endian, bool has_mark)
{
    char *bytes = arena_alloc(arena, 2 * strlen(text) + 2), *out = bytes;
    if (has_mark) {
        out[is_big_endian] = '\xff';
        out[!is_big_endian] = '\xfe';
        out += 2;
    }
    for (; *text; text++, out += 2)
        out[is_big_endian] = *text;
    return (struct text){bytes, (size_t)(out - bytes)};
}

static void untidy_files_mean_the_same(void)
{
    const char *expected = meaning_of(TEXT(clean));
    CHECK_STRING(expected, "20 [aA]*\n[bB]\n[fF]*\n[gG]\nforce\ndisable=jam,pack\n");
    CHECK_STRING(
        meaning_of(TEXT("\xef\xbb\xbf# Hi\r\n\r\n VERSION\t= 1 ; one\r\nTile-Size\xc2\xa0= 20\r"
                        "skip = A* , b\n[ F* , g ] # two\nForce \n\tdisable = 'jam, PACK'\x1a")),
        expected);
    for (int form = 0; form < 4; form++)
        CHECK_STRING(meaning_of(in_utf16(clean, form & 1, form & 2)), expected);
}

static void errors_have_their_lines(void)
{
    CHECK_STRING(meaning_of(TEXT("\n[f\n")), "f:2: '[f' lacks its ']'");
    CHECK_STRING(meaning_of(TEXT("force\r\nversion=1")), "f:2: 'version' must come first");
    CHECK_STRING(meaning_of(TEXT("[f]\nhelp")), "f:2: 'help' belongs on the command line");
    CHECK(strstr(meaning_of(TEXT("force\n\n[]")), "f:3: a section needs"));
    CHECK(strstr(meaning_of(TEXT("force\nfo\0rce")), "f:2: a zero byte"));
    CHECK(strstr(meaning_of(TEXT("tile-size = 1 6")), "f:1: argument 'tile-size': '1 6' is not"));
}

static void attributes_split_into_settings(void)
{
    CHECK_STRING(settings_of_attribute(arena, " tile-size = 4,disable=jam , pack,force off"),
                 "tile-size=4\ndisable=jam,pack\nforce\noff");
}

int main(void)
{
    arena = arena_create();
    RUN(untidy_files_mean_the_same);
    RUN(errors_have_their_lines);
    RUN(attributes_split_into_settings);
    RUN(arguments_survive_fuzzing);
    RUN(pragmas_survive_fuzzing);
    RUN(files_survive_fuzzing);
    arena_destroy(arena);
    return check_status();
}
