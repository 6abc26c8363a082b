/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The user's words in messages: quoting them, and finding what was meant. */
#include "spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "weft/integers.h"

const char *spelling_escape(struct arena *arena, const char *text)
{
    enum { ESCAPE_SIZE = sizeof "\\x00" };
    char *escaped = arena_alloc(arena, strlen(text) * ESCAPE_SIZE + 1);
    char *end = escaped;
    for (; *text; text++)
        if (iscntrl((unsigned char)*text))
            end += snprintf(end, ESCAPE_SIZE, "\\x%02x", (unsigned char)*text);
        else
            *end++ = *text;
    return escaped;
}

const char *spelling_quote(struct arena *arena, const char *text)
{
    return arena_format(arena, "'%s'", spelling_escape(arena, text));
}

int spelling_distance(struct arena *arena, const char *a, const char *b)
{
    int rows = (int)strlen(a), columns = (int)strlen(b);
    struct arena_mark mark = arena_mark(arena);
    int(*cost)[columns + 1] = arena_alloc(arena, sizeof *cost * (size_t)(rows + 1));
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = int_min(int_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = int_min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    int distance = cost[rows][columns];
    arena_release(arena, mark);
    return distance;
}

void spelling_consider(struct arena *arena, struct spelling *search, const char *valid)
{
    int distance = spelling_distance(arena, search->typed, valid);
    if (!search->best || distance < search->distance) {
        search->best = valid;
        search->distance = distance;
    }
}

const char *spelling_advice(struct arena *arena, const struct spelling *search)
{
    if ((size_t)search->distance <= strlen(search->best) / 2)
        return arena_format(arena, "did you mean '%s'?", search->best);
    return arena_format(arena, "the nearest is '%s', and '-fplugin-arg-weft-help' lists them all",
                        search->best);
}
