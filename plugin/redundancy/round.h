/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Moving one computation can free another that uses its result, so `pre` and `hoist` work in
   rounds.  Within a round, statements and names stay; those that were replaced go at its end. */
#ifndef WEFT_REDUNDANCY_ROUND_H
#define WEFT_REDUNDANCY_ROUND_H

#include "occurrences.h"

#include "weft/pointer_map.h"

struct round {
    struct pass_context *context;
    enum pass_id pass;
    struct arena *arena; /* freed after the round */
    struct cfg cfg;
    struct occurrences occurrences;
    const struct pointer_map *news; /* the values that gained uses last round; null in the first */
    ir_value_list replaced, phis;
    struct pointer_map replacements;
};

/* Calls MOVE until it replaces nothing more.  Returns whether it ever did. */
bool round_repeat(struct pass_context *context, enum pass_id pass, void (*move)(struct round *));

/* Whether the last round may have changed anything for TERM. */
bool round_has_news(const struct round *round, const struct term *term);

/* Computes what MODEL does at the end of BLOCK. */
ir_value round_insert(ir_block block, ir_stmt model);
/* A PHI of values like MODEL's, which goes again if it turns out to have but one. */
ir_stmt round_new_phi(struct round *round, ir_block block, ir_stmt model);
void round_replace(struct round *round, ir_value name, ir_value value);

#endif
