/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which passes may act on a function.  A null function stands for the whole unit. */
#ifndef WEFT_DRIVER_SELECTION_H
#define WEFT_DRIVER_SELECTION_H

#include "options.h"
#include "weft/host.h"

bool selection_matches(const word_list *globs, const struct host_names *names);
/* Whether Weft is as good as switched off in FUNCTION, which is not null. */
bool selection_is_idle(const struct options *options, struct cgraph_node *function);
bool selection_has(const struct options *options, struct cgraph_node *function, enum pass_id pass);
struct pass_set selection_for_function(const struct options *options, struct cgraph_node *function);

#endif
