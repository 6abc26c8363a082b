/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parser of `#pragma weft`. */
#ifndef WEFT_DRIVER_DIRECTIVES_H
#define WEFT_DRIVER_DIRECTIVES_H

#include "weft/pass.h"

/* Appends the clauses of TEXT, which is what follows `weft`.  Returns what is wrong, or null. */
const char *directives_parse(struct arena *arena, const char *text, directive_list *directives);

#endif
