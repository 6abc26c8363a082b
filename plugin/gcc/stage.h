/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The driver's stages as passes of GCC's. */
#ifndef WEFT_GCC_STAGE_H
#define WEFT_GCC_STAGE_H

#include "compat.h"

extern "C" {
#include "weft/host.h"
}

void register_stages(const char *plugin, driver *owner);

#endif
