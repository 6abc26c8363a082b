/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the plugin did in one build. */
#define _POSIX_C_SOURCE 200809L
#include "rewrites.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int compare(const void *left, const void *right)
{
    const struct rewrite *a = left, *b = right;
    int order = strcmp(a->function, b->function);
    order = order ? order : strcmp(a->pass, b->pass);
    return order ? order : strcmp(a->remark, b->remark);
}

static void add_line(struct arena *arena, struct rewrites *rewrites, char *line)
{
    char *pass = strchr(line, '\t'), *remark = pass ? strchr(pass + 1, '\t') : NULL;
    rewrites->compilations += *line == '\n';
    if (remark) {
        *pass++ = *remark++ = '\0';
        vec_push(arena, &rewrites->all, ((struct rewrite){line, pass, remark}));
    }
}

struct rewrites rewrites_read(struct arena *arena, const char *path)
{
    struct rewrites rewrites = {0};
    FILE *log = fopen(path, "r");
    char *line = NULL;
    size_t room = 0;
    while (log && getline(&line, &room, log) > 0)
        add_line(arena, &rewrites, arena_format(arena, "%s", line));
    free(line);
    if (log)
        fclose(log);
    if (rewrites.all.count > 0)
        qsort(rewrites.all.items, rewrites.all.count, sizeof *rewrites.all.items, compare);
    return rewrites;
}

bool rewrites_match(const struct rewrites *a, const struct rewrites *b)
{
    for (int i = 0; i < a->all.count && a->all.count == b->all.count; i++)
        if (compare(&a->all.items[i], &b->all.items[i]) != 0)
            return false;
    return a->all.count == b->all.count;
}

bool rewrites_have(const struct rewrites *rewrites, const char *function, const char *pass)
{
    vec_each (rewrite, &rewrites->all)
        if ((!function || strcmp(rewrite->function, function) == 0) &&
            strcmp(rewrite->pass, pass) == 0)
            return true;
    return false;
}
