/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The config file: settings for the whole unit, and then sections of them for some functions. */
#ifndef WEFT_DRIVER_CONFIG_H
#define WEFT_DRIVER_CONFIG_H

#include "options.h"
#include "text_file.h"

/* Applies the settings before the first section to OPTIONS, and adds the sections to them.  Returns
   the first error, which begins with NAME and the line; or null. */
const char *config_parse(struct options *options, const char *name, struct text raw);
const char *config_read(struct options *options, const char *path);

#endif
