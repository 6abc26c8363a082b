/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How pragmas and attributes reach the loops that they are about.  The front end puts a pair of
   calls around the top of the loop, and these become a note once the function has a loop tree. */
#ifndef WEFT_GCC_NOTES_H
#define WEFT_GCC_NOTES_H

#include "stage.h"

/* The callee of both calls.  Their arguments are the pragma's text, and whether the call is the one
   inside the loop. */
inline constexpr char note_marker[] = "weft loop";

/* Before the stages are registered. */
void register_notes(const char *plugin, driver *owner);
void free_notes();

void register_source_directives(const char *plugin, driver *owner);

#endif
