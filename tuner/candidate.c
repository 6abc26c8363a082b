/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A choice of settings, and the config file that says it. */
#define _POSIX_C_SOURCE 200809L
#include "candidate.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "weft/host.h"

static bool same(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool switches_pass(struct setting setting)
{
    return same(setting.key, "enable") || same(setting.key, "disable");
}

static bool are_rivals(struct setting a, struct setting b)
{
    return same(a.function, b.function) &&
           (switches_pass(a) ? switches_pass(b) && same(a.value, b.value) : same(a.key, b.key));
}

struct candidate candidate_with(struct arena *arena, const struct candidate *base,
                                struct setting setting)
{
    struct candidate candidate = {0};
    vec_each (old, &base->settings)
        if (!are_rivals(*old, setting))
            vec_push(arena, &candidate.settings, *old);
    vec_push(arena, &candidate.settings, setting);
    return candidate;
}

bool candidate_has(const struct candidate *candidate, struct setting setting)
{
    vec_each (own, &candidate->settings)
        if (are_rivals(*own, setting))
            return same(own->key, setting.key) && same(own->value, setting.value);
    return false;
}

const char *setting_describe(struct arena *arena, struct setting setting)
{
    return arena_format(arena, "%s=%s%s%s", setting.key, setting.value,
                        setting.function ? " in " : "", setting.function ? setting.function : "");
}

/* A symbol may hold anything, by an asm label; what a pattern or a line would misread is a "?". */
static void print_heading(FILE *file, const char *function)
{
    fputs("\n[", file);
    for (; *function; function++)
        fputc((unsigned char)*function <= ' ' || strchr("*[]\\,#;", *function) ? '?' : *function,
              file);
    fputs("]\n", file);
}

static void print_scope(FILE *file, const struct candidate *candidate, const char *function)
{
    vec_each (setting, &candidate->settings)
        if (same(setting->function, function))
            fprintf(file, "%s = %s\n", setting->key, setting->value);
}

static void print(FILE *file, const struct candidate *candidate, const char *comment)
{
    if (comment)
        fprintf(file, "# %s\n", comment);
    fprintf(file, "version = %s\n", WEFT_CONFIG_VERSION);
    print_scope(file, candidate, NULL);
    vec_each (setting, &candidate->settings) {
        const struct setting *first = candidate->settings.items;
        while (!same(first->function, setting->function))
            first++;
        if (setting->function && first == setting) {
            print_heading(file, setting->function);
            print_scope(file, candidate, setting->function);
        }
    }
}

const char *candidate_write(struct arena *arena, const struct candidate *candidate,
                            const char *comment, const char *path)
{
    const mode_t everyone = S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH;
    char *draft = arena_format(arena, "%s.XXXXXX", path);
    int descriptor = mkstemp(draft);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!file)
        return strerror(errno);
    mode_t mask = umask(0);
    umask(mask);
    print(file, candidate, comment);
    bool is_whole = fflush(file) == 0 && !ferror(file) &&
                    fchmod(descriptor, everyone & ~mask) == 0 && fsync(descriptor) == 0 &&
                    rename(draft, path) == 0;
    const char *error = is_whole ? NULL : strerror(errno);
    fclose(file);
    if (!is_whole)
        unlink(draft);
    return error;
}
