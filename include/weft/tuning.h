/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How weft-tune reaches the plugin inside a build that it knows nothing about.  It names a folder
   in the environment.  The plugin reads a config file there, in place of any other, and appends to
   a log there: an empty line when it starts, and "FUNCTION\tPASS\tREMARK" for each rewrite. */
#ifndef WEFT_TUNING_H
#define WEFT_TUNING_H

#define TUNING_VARIABLE "WEFT_TUNE"
#define TUNING_CONFIG "candidate.conf"
#define TUNING_LOG "rewrites.log"

#endif
