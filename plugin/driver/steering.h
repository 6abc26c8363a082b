/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which options hold in a function or in a loop.  The arguments come first, then the sections of
   the config file that match, and then the function's attributes. */
#ifndef WEFT_DRIVER_STEERING_H
#define WEFT_DRIVER_STEERING_H

#include "options.h"
#include "weft/pointer_map.h"

/* Equal settings give the same options, so that these can be compared by their address. */
struct variant {
    const struct options *base;
    const char *settings;
    const struct options *options;
};

struct steering {
    struct options unit;
    struct pointer_map by_function, by_note;
    VEC(struct variant) variants;
};

/* Null if nothing is said of FUNCTION. */
const char *steering_settings(struct steering *steering, struct cgraph_node *function);
/* Those of the unit if FUNCTION is null. */
const struct options *steering_for_function(struct steering *steering,
                                            struct cgraph_node *function);
/* AROUND are those of the function that LOOP is now in. */
const struct options *steering_for_loop(struct steering *steering, const struct options *around,
                                        ir_loop loop);
directive_list steering_directives(struct steering *steering, ir_loop loop);

#endif
