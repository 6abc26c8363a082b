/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The driver's stages as passes of GCC's. */
#ifndef WEFT_GCC_STAGE_H
#define WEFT_GCC_STAGE_H

#include "compat.h"

extern "C" {
#include "weft/host.h"
}

/* INSTANCE counts the passes called ANCHOR as their dumps do. */
void register_beside(const char *plugin, opt_pass *pass, pass_positioning_ops side,
                     const char *anchor, int instance);
void register_stages(const char *plugin, driver *owner);

#endif
