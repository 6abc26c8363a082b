/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The plugin's side of weft/tuning.h. */
#ifndef WEFT_DRIVER_TUNING_H
#define WEFT_DRIVER_TUNING_H

#include "options.h"

bool tuning_is_on(void);
/* Applies the tuner's candidate, if there is one.  Returns what is wrong, or null. */
const char *tuning_begin(struct options *options);
void tuning_log_rewrite(const char *pass, const char *text);

#endif
