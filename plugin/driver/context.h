/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What stands behind weft/pass.h. */
#ifndef WEFT_DRIVER_CONTEXT_H
#define WEFT_DRIVER_CONTEXT_H

#include "steering.h"

/* Shared by all functions of the translation unit. */
struct unit_totals {
    long rewrites;
    long growth;
};

struct pass_context {
    struct steering *steering;
    struct cgraph_node *function; /* null for the whole unit */
    const struct options *options;
    struct arena *arena;
    struct pass_set enabled;
    FILE *dump;    /* for `dump=` */
    FILE *listing; /* for the code before and after */
    struct unit_totals *totals;
};

#endif
