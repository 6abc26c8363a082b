/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which passes may act on a function.  A null function stands for the whole unit. */
#ifndef WEFT_DRIVER_SELECTION_H
#define WEFT_DRIVER_SELECTION_H

#include "options.h"

bool selection_has(const struct options *options, struct cgraph_node *function, enum pass_id pass);
struct pass_set selection_for_function(const struct options *options, struct cgraph_node *function);

#endif
