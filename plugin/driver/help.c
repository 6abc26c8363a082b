/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The text of `help`. */
#include "help.h"

#include "options.h"

static void print_entry(FILE *out, const char *term, const char *text)
{
    fprintf(out, "  %-22s %s\n", term, text);
}

static void print_arguments(struct arena *arena, FILE *out)
{
    fputs("Arguments, each written -fplugin-arg-weft-KEY[=VALUE]:\n", out);
    for (const struct argument_row *row = argument_table; row->key; row++)
        print_entry(out,
                    row->take ? arena_format(arena, "%s=%s", row->key, row->placeholder) : row->key,
                    row->summary);
    fputs("A LIST has passes, families, 'default', 'all' or 'none', between commas.\n", out);
}

static void print_family(struct arena *arena, FILE *out, enum family_id family)
{
    fprintf(out, "\nPasses of the family '%s' (* is on by default):\n", family_names[family]);
    for (const struct pass_row *row = pass_table; row < pass_table + PASS_COUNT; row++)
        if (row->family == family)
            print_entry(
                out, arena_format(arena, "%s%s", row->name, row->flags & PASS_DEFAULT ? " *" : ""),
                row->summary);
}

static void print_params(struct arena *arena, FILE *out)
{
    fputs("\nParameters:\n", out);
    for (const struct param_row *row = param_table; row < param_table + PARAM_COUNT; row++)
        print_entry(out, arena_format(arena, "%s=%s", row->name, row->words ? "WORD" : "N"),
                    arena_format(arena, "%s (%s, default %s)", row->summary,
                                 param_range_text(arena, row), param_default_text(arena, row)));
}

void help_print(struct arena *arena, FILE *out)
{
    print_arguments(arena, out);
    for (enum family_id family = 0; family < FAMILY_COUNT; family++)
        print_family(arena, out, family);
    print_params(arena, out);
}
