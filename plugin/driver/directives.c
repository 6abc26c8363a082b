/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parser of `#pragma weft`: clauses such as tile(32, 64), between spaces or commas. */
#include "directives.h"

#include <string.h>

#include "options.h"
#include "spelling.h"

static const struct clause {
    const char *name, *example;
    enum pass_id pass;
    int fewest, most;
    enum param_id range; /* of the sizes; PARAM_COUNT for the names of loops */
} clauses[] = {
    [DIRECTIVE_TILE] = {"tile", "tile(32, 64)", PASS_TILE, 1, MAX_DIRECTIVE_ARGUMENTS,
                        PARAM_TILE_SIZE},
    [DIRECTIVE_INTERCHANGE] = {"interchange", "interchange(k, j)", PASS_INTERCHANGE, 2,
                               MAX_DIRECTIVE_ARGUMENTS, PARAM_COUNT},
    [DIRECTIVE_JAM] = {"jam", "jam(4)", PASS_JAM, 1, 1, PARAM_UNROLL_FACTOR},
    [DIRECTIVE_UNROLL] = {"unroll", "unroll(8)", PASS_UNROLL, 1, 1, PARAM_UNROLL_FACTOR},
    [DIRECTIVE_FUSE] = {"fuse", "fuse", PASS_FUSE, 0, 0, PARAM_COUNT},
    [DIRECTIVE_DISTRIBUTE] = {"distribute", "distribute", PASS_DISTRIBUTE, 0, 0, PARAM_COUNT},
    [DIRECTIVE_OFF] = {"off", "off", PASS_COUNT, 0, 0, PARAM_COUNT},
};

enum { CLAUSE_COUNT = sizeof clauses / sizeof *clauses };

struct parser {
    struct arena *arena;
    const char *next;
};

static void skip_blanks(struct parser *parser)
{
    parser->next += strspn(parser->next, " \t");
}

static bool take_mark(struct parser *parser, char mark)
{
    skip_blanks(parser);
    bool is_there = *parser->next == mark;
    parser->next += is_there;
    return is_there;
}

/* Everything up to the next blank or punctuation; it may be empty. */
static const char *take_word(struct parser *parser)
{
    skip_blanks(parser);
    size_t length = strcspn(parser->next, " \t(),");
    parser->next += length;
    return arena_format(parser->arena, "%.*s", (int)length, parser->next - length);
}

static const char *add_size(struct arena *arena, struct directive *directive, const char *word)
{
    const struct param_row *range = &param_table[clauses[directive->kind].range];
    const char *error = options_parse_number(arena, word, range->minimum, range->maximum,
                                             &directive->sizes[directive->count]);
    directive->count += !error;
    return error;
}

static const char *add_name(struct arena *arena, struct directive *directive, const char *word)
{
    if (strchr("0123456789+-*/", *word))
        return arena_format(arena, "%s is not the name of a loop's counter",
                            spelling_quote(arena, word));
    for (int i = 0; i < directive->count; i++)
        if (directive->names[i] && strcmp(directive->names[i], word) == 0)
            return arena_format(arena, "%s is named twice", spelling_quote(arena, word));
    directive->names[directive->count++] = word;
    return NULL;
}

static const char *parse_arguments(struct parser *parser, struct directive *directive)
{
    const struct clause *clause = &clauses[directive->kind];
    bool is_open = take_mark(parser, '('), is_complete = !is_open;
    while (is_open && directive->count < clause->most) {
        const char *word = take_word(parser);
        if (!*word)
            break;
        const char *error =
            (clause->range == PARAM_COUNT ? add_name : add_size)(parser->arena, directive, word);
        if (error)
            return error;
        is_complete = take_mark(parser, ')');
        is_open = !is_complete && take_mark(parser, ',');
    }
    if (is_complete && directive->count >= clause->fewest)
        return NULL;
    return arena_format(parser->arena, "'%s' is written as in '%s'", clause->name, clause->example);
}

static const char *spell(struct arena *arena, const struct directive *directive)
{
    const char *text = clauses[directive->kind].name;
    for (int i = 0; i < directive->count; i++)
        text = arena_format(arena, "%s%s%s%s", text, i == 0 ? "(" : ", ",
                            directive->names[i] ? directive->names[i]
                                                : arena_format(arena, "%ld", directive->sizes[i]),
                            i + 1 == directive->count ? ")" : "");
    return text;
}

static const char *parse_clause(struct parser *parser, directive_list *directives)
{
    static const char all[] = "tile, interchange, jam, unroll, fuse, distribute or off";
    const char *word = take_word(parser);
    int kind = 0;
    while (kind < CLAUSE_COUNT && strcmp(word, clauses[kind].name) != 0)
        kind++;
    if (kind == CLAUSE_COUNT)
        return arena_format(parser->arena, "expected %s, but found %s", all,
                            spelling_quote(parser->arena, *word ? word : parser->next));
    struct directive *directive = arena_new(parser->arena, struct directive);
    *directive = (struct directive){.kind = kind, .pass = clauses[kind].pass};
    const char *error = parse_arguments(parser, directive);
    directive->text = spell(parser->arena, directive);
    vec_push(parser->arena, directives, directive);
    return error;
}

const char *directives_parse(struct arena *arena, const char *text, directive_list *directives)
{
    struct parser parser = {arena, text};
    const char *error = NULL;
    do {
        error = parse_clause(&parser, directives);
    } while (!error && (take_mark(&parser, ',') || *parser.next));
    return error;
}
