/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What stands behind weft/pass.h. */
#ifndef WEFT_DRIVER_CONTEXT_H
#define WEFT_DRIVER_CONTEXT_H

#include "options.h"

struct pass_context {
    const struct options *options;
    struct arena *arena;
    struct pass_set enabled;
    FILE *dump;
    /* Shared by all functions of the translation unit. */
    long *rewrites;
};

#endif
