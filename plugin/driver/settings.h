/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arguments that hold for some functions only.  As a text, they are lines of KEY or KEY=VALUE. */
#ifndef WEFT_DRIVER_SETTINGS_H
#define WEFT_DRIVER_SETTINGS_H

#include "options.h"

/* Null if there are none. */
const char *settings_join(struct arena *arena, const word_list *settings);
/* From the words of an attribute, between spaces or commas. */
const char *settings_of_attribute(struct arena *arena, const char *words);
/* Applies those that are right, and returns what is wrong with the first that is not, or null. */
const char *settings_apply(struct options *options, const char *settings);

#endif
