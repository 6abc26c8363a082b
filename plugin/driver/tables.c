/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of families, passes and parameters, as data. */
#include "tables.h"

#include <string.h>

const char *const family_names[FAMILY_COUNT] = {
#define FAMILY(id, name) name,
#include "families.def"
#undef FAMILY
};

const struct pass_row pass_table[PASS_COUNT] = {
#define PASS(id, name, family, flags, summary) {name, FAMILY_##family, flags, summary},
#include "weft/passes.def"
#undef PASS
};

const struct param_row param_table[PARAM_COUNT] = {
#define PARAM(id, name, initial, minimum, maximum, summary)                                        \
    {name, initial, minimum, maximum, summary, NULL},
#define CHOICE(id, name, initial, words, summary) {name, initial, 0, 0, summary, words},
#include "weft/params.def"
#undef PARAM
};

const char *pass_name(enum pass_id pass)
{
    return pass_table[pass].name;
}

const char *param_word(struct arena *arena, const struct param_row *param, long index)
{
    const char *word = param->words;
    for (; index > 0; index--) {
        const char *bar = strchr(word, '|');
        if (!bar)
            return NULL;
        word = bar + 1;
    }
    return arena_format(arena, "%.*s", (int)strcspn(word, "|"), word);
}

const char *param_range_text(struct arena *arena, const struct param_row *param)
{
    if (!param->words)
        return arena_format(arena, "%ld to %ld", param->minimum, param->maximum);
    const char *text = param_word(arena, param, 0), *word;
    for (long i = 1; (word = param_word(arena, param, i)); i++)
        text = arena_format(arena, "%s%s%s", text, param_word(arena, param, i + 1) ? ", " : " or ",
                            word);
    return text;
}

const char *param_default_text(struct arena *arena, const struct param_row *param)
{
    if (param->words)
        return param_word(arena, param, param->initial);
    return param->initial == PARAM_AUTO ? "automatic" : arena_format(arena, "%ld", param->initial);
}
