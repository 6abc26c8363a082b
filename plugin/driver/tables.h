/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The tables of families, passes and parameters, as data. */
#ifndef WEFT_DRIVER_TABLES_H
#define WEFT_DRIVER_TABLES_H

#include "weft/pass.h"

enum family_id {
#define FAMILY(id, name) FAMILY_##id,
#include "families.def"
#undef FAMILY
    FAMILY_COUNT
};

enum pass_flag { PASS_DEFAULT = 1 << 0, PASS_GROWS_CODE = 1 << 1 };

struct pass_row {
    const char *name;
    enum family_id family;
    unsigned flags;
    const char *summary;
};

struct param_row {
    const char *name;
    long initial, minimum, maximum;
    const char *summary;
    const char *words; /* between bars; null for a number */
};

extern const char *const family_names[FAMILY_COUNT];
extern const struct pass_row pass_table[PASS_COUNT];
extern const struct param_row param_table[PARAM_COUNT];

/* Null past the last. */
const char *param_word(struct arena *arena, const struct param_row *param, long index);
/* "1 to 64", or "one, two or three". */
const char *param_range_text(struct arena *arena, const struct param_row *param);
/* The default of PARAM as the user reads it. */
const char *param_default_text(struct arena *arena, const struct param_row *param);

#endif
