/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of families, passes and parameters, as data. */
#include "tables.h"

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
    {name, initial, minimum, maximum, summary},
#include "weft/params.def"
#undef PARAM
};

const char *pass_name(enum pass_id pass)
{
    return pass_table[pass].name;
}

const char *param_default_text(struct arena *arena, const struct param_row *param)
{
    return param->initial == PARAM_AUTO ? "automatic" : arena_format(arena, "%ld", param->initial);
}
