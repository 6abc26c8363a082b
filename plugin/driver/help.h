/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The text of `help`. */
#ifndef WEFT_DRIVER_HELP_H
#define WEFT_DRIVER_HELP_H

#include <stdio.h>

#include "weft/arena.h"

void help_print(struct arena *arena, FILE *out);

#endif
