/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies docs/arguments.md from standard input to standard output, writing afresh the table that
   follows each line <!-- table: NAME -->. */
#include <stdlib.h>
#include <string.h>

#include "driver/options.h"

static void print_arguments(void)
{
    puts("| Argument | Meaning |\n|---|---|");
    for (const struct argument_row *row = argument_table; row->key; row++)
        printf("| `%s%s%s` | %s |\n", row->key, row->take ? "=" : "",
               row->take ? row->placeholder : "", row->summary);
}

static void print_passes(void)
{
    puts("| Pass | Family | By default | At `-Os` | What it does |\n|---|---|---|---|---|");
    for (const struct pass_row *row = pass_table; row < pass_table + PASS_COUNT; row++)
        printf("| `%s` | `%s` | %s | %s | %s |\n", row->name, family_names[row->family],
               row->flags & PASS_DEFAULT ? "on" : "off",
               row->flags & PASS_GROWS_CODE ? "never" : "allowed", row->summary);
}

static void print_params(void)
{
    struct arena *arena = arena_create();
    puts("| Parameter | Default | Range | Meaning |\n|---|---|---|---|");
    for (const struct param_row *row = param_table; row < param_table + PARAM_COUNT; row++)
        printf("| `%s` | %s | %s | %s |\n", row->name, param_default_text(arena, row),
               param_range_text(arena, row), row->summary);
    arena_destroy(arena);
}

/* Returns whether LINE is the marker of a table. */
static bool print_table_after(const char *line)
{
    if (strcmp(line, "<!-- table: arguments -->\n") == 0)
        print_arguments();
    else if (strcmp(line, "<!-- table: passes -->\n") == 0)
        print_passes();
    else if (strcmp(line, "<!-- table: parameters -->\n") == 0)
        print_params();
    else
        return false;
    return true;
}

int main(void)
{
    char line[BUFSIZ];
    bool in_old_table = false;
    while (fgets(line, sizeof line, stdin)) {
        if (in_old_table && line[0] == '|')
            continue;
        fputs(line, stdout);
        in_old_table = print_table_after(line);
    }
    return ferror(stdin) || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
