/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Giving every cycle of the plan one entry. */
#ifndef WEFT_FLOW_ENTRIES_H
#define WEFT_FLOW_ENTRIES_H

#include "flow.h"

enum cure { CURE_COPY, CURE_SELECTOR, CURE_NONE };

/* What became of a cycle with several entries. */
struct tangle {
    ir_location location;
    int entries;
    enum cure cure;
    int copied_size;
};

typedef VEC(struct tangle) tangle_list;

/* Only under `force` is no cycle left with CURE_NONE. */
tangle_list flow_merge_entries(struct flow *flow, struct pass_context *pass);

#endif
