/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rewrite that sccp, copyprop and gvn share: names give way to values, and branches are
   decided.  Each is counted against `limit=` and remarked on by itself. */
#ifndef WEFT_REDUNDANCY_REPLACEMENTS_H
#define WEFT_REDUNDANCY_REPLACEMENTS_H

#include "weft/pass.h"
#include "weft/simplify.h"

struct replacements {
    struct pass_context *context;
    enum pass_id pass;
    ir_substitution_list names;
    ir_edge_list taken;
};

/* VALUE is a constant, or a name that dominates NAME and is not replaced itself.  Returns whether
   NAME will be replaced. */
bool replacements_add(struct replacements *replacements, ir_value name, ir_value value);
void replacements_decide(struct replacements *replacements, ir_edge taken);
/* Returns whether there were any. */
bool replacements_apply(const struct replacements *replacements);

/* Where a remark on STMT goes, which may be a PHI or have no line of its own. */
ir_location remark_location(ir_stmt stmt);

#endif
